# What check_tauflow() found, as data frames. An earlier release of the program sends none.
check_tables <- function(json) {
  found <- if (!is.null(json)) jsonlite::parse_json(json)
  cohort <- found[["cohort"]]
  spread <- function(groups, key, rows) records_frame(each(groups, \(one) lapply(rows(one), \(row) c(one[key], row))))
  list(
    waves = records_frame(cohort[["waves"]]),
    arms = spread(cohort[["arms"]], "arm", \(arm) arm[["waves"]]),
    exclusions = records_frame(cohort[["exclusions"]]),
    variables = records_frame(cohort[["variables"]]),
    policies = data.frame(policy = names(cohort[["policies"]]), records_frame(unname(cohort[["policies"]]))),
    blanks = spread(cohort[["blanks"]], "column", function(column) {
      Map(list, wave = seq_along(column[["by_wave"]]) - 1L, people = column[["by_wave"]])
    }),
    models = records_frame(lapply(found[["plan"]][["models"]], function(model) {
      c(model["name"], waves = toString(model[["waves"]]), model[c("family", "rows", "predictors", "reason")])
    })),
    warnings = data.frame(warning = as.character(found[["warnings"]]))
  )
}

#' @export
as.list.tauflow_check <- function(x, ...) attr(x, "tables")

#' @export
`$.tauflow_check` <- function(x, name) as.list(x)[[name]]

#' @export
print.tauflow_check <- function(x, ...) {
  writeLines(x)
  invisible(x)
}
