test_that("only the columns that the settings name are sent", {
  data <- data.frame(ID = 1, r1y = 1, r12y = 1, rxy = 1, site = 1, sbp = 1, age = 1, surname = "x", min = 1)
  settings <- list(
    columns = list(id = "id", outcome = "r{wave}y"), filters = list(site = list(min = 1)),
    subgroups = list(list(age = 65)), regimes = list(a = list(0, list(when = list(sbp = 1), then = 1)))
  )
  expect_named(columns_in_use(data, settings), c("ID", "r1y", "r12y", "site", "sbp", "age"))
})

test_that("every double and every text arrives as it is, over several chunks", {
  rows <- cells_a_chunk + 1L
  texts <- c("a \"b\" \\", "\u00e9\u4e2d", iconv("\u00f8", "UTF-8", "latin1"), NA)
  frame <- structure(list(x = c(1 / seq_len(rows - 2L), 2^53, NA), y = rep_len(texts, rows)), rows = rows)
  next_chunk <- input_chunks(list(frame))
  bytes <- raw()
  while (!is.null(chunk <- next_chunk())) {
    bytes <- c(bytes, chunk)
  }
  expect_identical(which(bytes == 0), length(bytes))
  text <- rawToChar(bytes[-length(bytes)])
  Encoding(text) <- "UTF-8"
  sent <- jsonlite::parse_json(paste0("[", gsub("\n", ",", trimws(text)), "]"))
  expect_identical(sent[[1L]], rows)
  expect_identical(vapply(sent[-(1:2)], function(row) as.double(row[[1L]] %||% NA), 0), frame$x)
  expect_identical(vapply(sent[-(1:2)], function(row) row[[2L]] %||% NA_character_, ""), frame$y)
})

test_that("a time is the day that it shows in its own zone", {
  evening <- as.POSIXct("2020-01-31 23:30", tz = "America/New_York")
  expect_identical(column_cells(evening, "seen"), as.character(as.numeric(as.Date("2020-01-31"))))
})

test_that("a column of lists or of damaged text is refused by name", {
  data <- data.frame(id = 1:2)
  data$notes <- list(1, 2:3)
  expect_error(columns_in_use(data, list(columns = list(id = "notes"))), "notes", class = "tauflow_data_error")
  damaged <- "caf\xe9"
  Encoding(damaged) <- "UTF-8"
  expect_error(column_cells(damaged, "place"), "place", class = "tauflow_data_error")
})

test_that("factors, logicals, dates and haven's labels and missing values give the cohort that plain columns do", {
  skip_if_not_installed("haven")
  plain <- widowhood()
  flow <- function(lines) {
    rows <- grep("^[0-3] ", lines, value = TRUE)
    expect_length(rows, 4L)
    lapply(strsplit(sub("^. (\\([^)]*\\))?", "", rows), " +"), Filter, f = nzchar)
  }
  expected <- flow(on_widowhood(checked, plain))

  stata <- transform(plain, sex = factor(sex), widowed = widowed == 1)
  stata$education <- factor(as.integer(factor(plain$education)))
  stata$wave <- factor(plain$wave, labels = c("entry", "soon", "later", "end"))
  died <- haven::tagged_na("d")
  stata$status <- haven::labelled(ifelse(plain$alive == 1, 1, died), c(alive = 1, gone = died))
  lines <- on_widowhood(checked, stata, alive = NULL, status = "status", codes = list(seen = "alive", dead = "gone"))
  expect_identical(flow(lines), expected)
  expect_match(lines, "^education +baseline +3 levels", all = FALSE)

  spss <- plain
  spss$wave <- as.Date("2001-03-01") + 730 * plain$wave
  spss$memory <- haven::labelled_spss(replace(plain$memory, is.na(plain$memory), -9), na_range = c(-Inf, -8))
  spss$status <- haven::labelled_spss(ifelse(plain$alive == 1, 1, 99), na_values = 99)
  spss$widowed <- haven::labelled(2 - plain$widowed, c(yes = 1, no = 2))
  lines <- on_widowhood(checked, spss, alive = NULL, status = "status", codes = list(seen = 1, dead = 99))
  expect_identical(flow(lines), expected)
  expect_match(lines, "2003-03-01", all = FALSE)
})

test_that("the text NA is a level of a category, and only R's own NA is missing", {
  plain <- widowhood()
  region <- c("APAC", "EU", "NA")[plain$id %% 3L + 1L]
  analysed <- function(region) {
    lines <- on_widowhood(checked, cbind(plain, region), baseline = "region")
    expect_match(lines, "^region +baseline +3 levels", all = FALSE)
    as.integer(sub("\\D+", "", grep("^People analysed", lines, value = TRUE)))
  }
  expect_identical(analysed(factor(region)), 400L)
  expect_identical(analysed(region), 400L)
  expect_identical(analysed(factor(replace(region, plain$id == plain$id[1L], NA))), 399L)
})

test_that("several columns name a person", {
  plain <- widowhood()
  sites <- transform(plain, site = factor(id %% 4L), number = id %/% 4L, id = NULL)
  expect_identical(on_widowhood(checked, sites, id = c("site", "number")), on_widowhood(checked, plain))
})

test_that("a list of data frames gives the cohort of the joined one", {
  data <- widowhood()
  fixed <- c("age", "sex", "education")
  tables <- list(people = unique(data[c("id", fixed)]), data[setdiff(names(data), fixed)])
  lines <- on_widowhood(checked, tables)
  expect_match(lines, "^people +400 +0$", all = FALSE)
  expect_match(lines, "^data\\[\\[2\\]\\] +400 +0$", all = FALSE)
  expect_identical(setdiff(on_widowhood(checked, data), lines), character())
})

test_that("a check gives its tables as data frames, and is still its lines", {
  data <- widowhood()
  data$age[data$id %in% unique(data$id)[1:7]] <- NA
  found <- on_widowhood(checked, data)
  expect_match(found, "is ready to run", all = FALSE)
  expect_true(all(vapply(as.list(found), is.data.frame, NA)))
  expect_identical(found$waves$seen[1L], 393L)
  expect_identical(found$exclusions$people, 7L)
  expect_identical(found$policies$people[found$policies$policy == "missing_baseline"], 7L)
  expect_identical(found$models$rows[1L], 393L)
  expect_match(found$warnings$warning, "7 people", all = FALSE)
})
