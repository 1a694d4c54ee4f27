#' @rdname tauflow_fit
#' @export
print.tauflow_fit <- function(x, digits = 3L, ...) {
  brief <- summary(x)
  print_prose(brief$answer)
  print_estimates(brief$estimates[1L, ], digits)
  print_sampling(brief$sampling)
  if (length(brief$warnings) > 0L) {
    print_prose(sprintf(
      ngettext(length(brief$warnings), "There is %d warning. %s it.", "There are %d warnings. %s them."),
      length(brief$warnings), "summary() prints"
    ))
  }
  invisible(x)
}

#' @rdname tauflow_fit
#' @export
summary.tauflow_fit <- function(object, ...) {
  counts <- c("wave", "label", "alive", "seen", "dropped_out", "dead", "unknown", "not_due", "events", "newly_exposed")
  waves <- lapply(object$summary[["cohort"]][["waves"]], function(at) as.data.frame(at[intersect(counts, names(at))]))
  structure(
    list(
      answer = object$summary[["answer"]], estimates = tidy(object), cohort = do.call(rbind, waves),
      sampling = glance(object), warnings = fit_warnings(object)
    ),
    class = "summary.tauflow_fit"
  )
}

#' @export
print.summary.tauflow_fit <- function(x, digits = 3L, ...) {
  print_prose(x$answer)
  estimates <- x$estimates
  last <- estimates$wave %in% max(estimates$wave, 0L, na.rm = TRUE)
  shown <- ifelse(estimates$component == "wave", estimates$measure == "effect", is.na(estimates$wave) | last)
  # Such as survival, where nobody dies.
  shown <- shown & (!estimates$std.error %in% 0 | estimates$term == "tau")
  headings <- c(
    overall = "Overall", wave = "By wave", regime = "Each regime at the last wave",
    contrast = "Contrasts at the last wave", subgroup = "Subgroups", sensitivity = "Sensitivity analysis",
    other = "Other estimates"
  )
  for (component in unique(estimates$component[shown])) {
    print_estimates(estimates[shown & estimates$component == component, ], digits, headings[[component]])
  }
  writeLines("People by wave")
  print(x$cohort[vapply(x$cohort, function(counts) any(counts != 0L), NA)], row.names = FALSE)
  writeLines("")
  print_sampling(x$sampling)
  for (warning in x$warnings) {
    print_prose(paste("Warning:", warning), exdent = 2L)
  }
  invisible(x)
}

print_prose <- function(text, ...) {
  if (!l10n_info()[["UTF-8"]]) {
    text <- plain_text(text)
  }
  writeLines(strwrap(text, width = min(100L, getOption("width")), ...))
}

plain_text <- function(text) {
  letters <- c(tau = 0x3c4, xi = 0x3be, gamma = 0x3b3, Delta = 0x394, rho = 0x3c1, kappa = 0x3ba, sigma = 0x3c3)
  for (name in names(letters)) {
    text <- gsub(intToUtf8(letters[[name]]), name, text, fixed = TRUE)
  }
  chartr("\u201c\u201d\u2019", "\"\"'", text)
}

print_estimates <- function(rows, digits, heading = NULL) {
  numbers <- as.matrix(rows[c("estimate", "std.error", "conf.low", "conf.high")])
  # A row's numbers share their decimals, which its largest decides.
  decimals <- pmax(0, pmin(10, digits - 1 - floor(log10(apply(abs(numbers), 1L, max, 0, na.rm = TRUE)))))
  decimals[decimals == 10] <- digits
  table <- matrix(sprintf("%.*f", decimals, numbers), nrow(rows))
  dimnames(table) <- list(rows$term, c("Estimate", "SD", "2.5%", "97.5%"))
  writeLines(c(if (is.null(heading) || rows$term[1L] == "tau") "", heading))
  print(table, quote = FALSE, right = TRUE)
  writeLines("")
}

print_sampling <- function(sampling) {
  print_prose(sprintf(
    "%d people, %d waves. %d draws from %d %s: R-hat %.3f, effective size %.0f.",
    sampling$nobs, sampling$waves, sampling$draws, sampling$chains, ngettext(sampling$chains, "chain", "chains"),
    sampling$rhat, sampling$ess_bulk
  ))
}
