#' An analysis's effects, as for any fitted model
#'
#' `coef()`, `confint()` and `vcov()` cover tau, and the same effect at each wave, for each regime and in each
#' subgroup. They are posterior means, equal-tailed credible intervals and the posterior covariance.
#'
#' `update()` runs the call that made the result again, with other arguments. It leaves out `out`, so that the earlier
#' folder is kept.
#'
#' @param object A [tauflow_fit].
#' @param parm Terms of [tidy()][tidy.tauflow_fit], or positions in `coef()`.
#' @param level The intervals' probability.
#' @param ... For `update()`, arguments of [tauflow()] to change, where `NULL` removes one. Otherwise unused.
#' @return A named vector, a matrix with a row a term, a square matrix, and a [tauflow_fit].
#' @importFrom stats coef confint update vcov
#' @export
coef.tauflow_fit <- function(object, ...) {
  rows <- tidy(object)
  contrast <- rows$component == "contrast" & rows$measure %in% object$summary[["estimand"]][["comparison"]][["target"]]
  further <- rows$component == "contrast" & !rows$outcome %in% c(NA, rows$outcome[1L])
  contrast <- contrast | (further & !grepl("_ratio$|^bound_", rows$measure))
  kept <- which((rows$measure %in% c("tau", "effect") | contrast) & has_draws(rows, object))
  stats::setNames(rows$estimate[kept], rows$term[kept])
}

#' @rdname coef.tauflow_fit
#' @export
confint.tauflow_fit <- function(object, parm, level = 0.95, ...) {
  terms <- if (missing(parm)) names(coef(object)) else if (is.numeric(parm)) names(coef(object))[parm] else parm
  rows <- tidy(object, conf.level = level)
  if (!all(terms %in% rows$term)) {
    refuse("settings", "There is no term ", toString(setdiff(terms, rows$term)), ". tidy() lists them.")
  }
  limits <- as.matrix(rows[match(terms, rows$term), c("conf.low", "conf.high")])
  `dimnames<-`(limits, list(terms, paste(format(50 + c(-50, 50) * level, trim = TRUE), "%")))
}

#' @rdname coef.tauflow_fit
#' @export
vcov.tauflow_fit <- function(object, ...) stats::cov(object$draws[names(coef(object))], use = "pairwise.complete.obs")

#' @rdname coef.tauflow_fit
#' @export
update.tauflow_fit <- function(object, ...) {
  changes <- as.list(match.call(expand.dots = FALSE)$...)
  if (length(changes) > 0L && !all(nzchar(names(changes) %||% ""))) {
    refuse("settings", "Name each argument to change, as in update(fit, subgroups = \"sex\").")
  }
  if (is.null(object$call)) {
    refuse("settings", "This result was read from a folder or a server, so it has no call to repeat. Use tauflow().")
  }
  arguments <- as.list(object$call)
  arguments[names(changes)] <- changes
  if (is.null(arguments[["data"]])) {
    refuse("settings", "This result keeps no data, and its call does not name them. Give `data` too.")
  }
  eval(as.call(arguments[!names(arguments) %in% names(Filter(is.null, changes))]), parent.frame())
}

# A call made by do.call() holds the data frame itself, which a result must not.
repeatable <- function(call) {
  call[[1L]] <- quote(tauflow::tauflow)
  as.call(as.list(call)[!names(call) %in% c("out", if (!is.language(call[["data"]])) "data")])
}

#' The text and the table for a paper
#'
#' @param fit A [tauflow_fit].
#' @return `methods_text()` returns the paragraphs of the report's Methods.
#'
#'   `baseline_table()` returns a row for each line and `group` of the report's baseline table: the `variable`, its
#'   `kind` (`mean`, `level` or `missing`) and `level`, the group's `people`, a `count` or a `mean` and `sd`, and the
#'   standardised mean difference `smd`. A figure that the report withholds is `NA`.
#' @export
methods_text <- function(fit) {
  html <- utf8_text(report_of(fit))
  text <- regmatches(html, gregexpr("(?<=<p class=\"methods\">)[^<]*", html, perl = TRUE))[[1L]]
  escapes <- c(`&lt;` = "<", `&gt;` = ">", `&quot;` = "\"", `&amp;` = "&")
  Reduce(function(text, escape) gsub(escape, escapes[[escape]], text, fixed = TRUE), names(escapes), text)
}

#' @rdname methods_text
#' @export
baseline_table <- function(fit) {
  table <- require_fit(fit)$summary[["cohort"]][["baseline"]]
  if (length(table[["lines"]]) == 0L) {
    refuse("results", "This result has no baseline table: it has no covariates, or release 0.2 made it.")
  }
  records_frame(each(table[["lines"]], function(line) {
    Map(function(group, cell) {
      figures <- lapply(c(count = "count", mean = "mean", sd = "sd"), function(key) as.double(cell[[key]] %||% NA))
      c(
        line[c("variable", "kind", "level")], list(group = group[["name"]], people = group[["people"]]), figures,
        smd = as.double(line[["difference"]] %||% NA)
      )
    }, table[["groups"]], line[["cells"]])
  }))
}

# Objects of single values as a data frame, with NA where one lacks a key.
records_frame <- function(records) {
  keys <- unique(unlist(lapply(records, names)))
  as.data.frame(lapply(stats::setNames(nm = keys), function(key) unlist(lapply(records, \(one) one[[key]] %||% NA))))
}
