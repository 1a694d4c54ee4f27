# Writes one made-up cohort in each format, for the readers' tests. Needs haven and foreign. Run it here, then make.py.
library(haven)
set.seed(7)
n <- 24
d <- expand.grid(wave = 0:2, id = 1000 + 1:n)[, 2:1]
each <- function(x) rep(x, each = 3)
d$visit <- as.Date("2019-01-15") + 365 * d$wave + each(sample(0:300, n))
d$age <- each(round(runif(n, 50, 80), 1))
d$town <- each(rep(c("Umeå", "Malmö", "Växjö"), 8))
d$sex <- each(sample(rep(c("female", "male"), 12)))
d$alive <- 1 - (d$wave == 2 & d$id %% 6 == 0)
d$income <- round(rlnorm(3 * n, 7.5, 0.5), 2)
d$exposed <- 1 * (d$wave >= each(rep(c(1, 2, 9, 9), 6)))
d$score <- round(rnorm(3 * n, 3, 4), 1)
d[d$alive == 0 | (d$wave > 0 & d$id %% 7 == 0), c("income", "exposed", "score")] <- NA
write.csv(d, "cohort.csv", row.names = FALSE, na = "", quote = FALSE, fileEncoding = "UTF-8")
write_sas(d, "cohort.sas7bdat")
for (version in c(5, 8)) write_xpt(d, sprintf("cohort-%d.xpt", version), version = version, name = "cohort")
for (release in list(c(108, 6), c(110, 7))) {
  foreign::write.dta(transform(d, sex = factor(sex)), sprintf("cohort-%d.dta", release[1]), version = release[2])
}

d$sex <- labelled(2 - (d$sex == "male"), c(male = 1, female = 2))
d$exposed <- labelled(2 - d$exposed, c(yes = 1, no = 2))
stata <- d
stata$score <- labelled(ifelse(is.na(d$score), tagged_na("r"), d$score), c(refused = tagged_na("r")))
for (release in list(c(113, 8), c(115, 12), c(119, 15))) {
  write_dta(stata, sprintf("cohort-%d.dta", release[1]), version = release[2])
}

spss <- cbind(note = strrep("a note too long for one segment ", 20), d)
names(spss)[1] <- "interviewer_remarks"
spss$score <- labelled_spss(ifelse(is.na(d$score), -99, d$score), c(refused = -99), na_values = -99)
spss$income <- labelled_spss(ifelse(is.na(d$income), -3, d$income), c(unknown = -3), na_range = c(-9, -1))
write_sav(spss, "cohort.sav", compress = "byte")
write_sav(spss, "cohort.zsav", compress = "zsav")
write_sav(spss[-1], "cohort-plain.sav", compress = "none")

long <- c(paste0(strrep("x", 300), "a"), paste0(strrep("x", 300), "b"), "short")
write_sav(tibble::tibble(
  long = long,
  word = labelled_spss(c("no answer", "yes", "maybe later"), c(none = "no answer"), na_values = "maybe"),
  code = labelled_spss(c("a", "zz", "b"), c(none = "zz"), na_values = "zz")
), "strings.sav")

# Three people at two waves: seen, dead and refused, with the last two declared missing.
few <- data.frame(id = rep(1:3, each = 2), wave = 0:1, z = c(0, 0, 0, NA, 0, NA), y = c(5, 6, 7, NA, 8, NA))
tags <- c(1, 1, 1, tagged_na("d"), 1, tagged_na("r"))
write_dta(cbind(few, status = labelled(tags, c(seen = 1, gone = tagged_na("d")))), "declared-missing.dta")
tags <- c(1, 1, 1, tagged_na("D"), 1, tagged_na("R"))
write_sas(cbind(few, status = tags), "declared-missing.sas7bdat")
write_xpt(cbind(few, status = tags, a_name_of_over_eight_letters = -0.1), "declared-missing.xpt", name = "few")
status <- labelled_spss(c(1, 1, 1, -5, 1, -9), c(seen = 1, gone = -5), na_range = c(-9, -1))
write_sav(cbind(few, status = status), "declared-missing.sav")

period <- function(value, format) structure(value, format.stata = format)
write_dta(tibble::tibble(
  id = 1, week = period(2653, "%tw"), month = period(637, "%tmCCYY-NN"), quarter = period(-1, "%tq"),
  half = period(101, "%th"), year = period(2013, "%ty"), day = period(366, "%td"), essay = strrep("x", 3000)
), "periods.dta")
