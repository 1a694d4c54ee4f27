column_roles <- c(
  "id", "wave", "time", "entry", "alive", "dead", "status", "death_time", "died", "followed_until", "baseline",
  "categorical", "continuous", "confounders", "exposure", "exposures", "outcome", "outcomes", "event_time", "by_wave",
  "weight", "cluster"
)

# The settings of a call to tauflow(), nested as in an analysis file.
call_settings <- function(arguments, others, data_expression, preset_given) {
  if (!all(vapply(data_frames(arguments$data), is.data.frame, NA))) {
    refuse("settings", "`data` must be a data frame or a list of them, not ", class(arguments$data)[1L], ".")
  }
  if (length(others) > 0L && !all(nzchar(names(others) %||% ""))) {
    refuse("settings", "Every further setting needs its name, as in `model = list(trees = 100)`.")
  }
  named <- c(
    "id", "wave", "alive", "baseline", "confounders", "exposure", "outcome", "regimes", "sensitivity", "sampling"
  )
  given <- c(
    sapply(named, get, envir = arguments, simplify = FALSE),
    others,
    if (preset_given) list(model.preset = arguments$preset)
  )
  settings <- nest_settings(Filter(Negate(is.null), given))
  if (!preset_given && !"preset" %in% names(settings[["model"]])) {
    settings <- put_setting(settings, c("model", "preset"), arguments$preset)
  }
  settings[["name"]] <- settings[["name"]] %||% analysis_name(data_expression)
  settings
}

nest_settings <- function(given) {
  settings <- list()
  for (i in seq_along(given)) {
    key <- names(given)[i]
    path <- regmatches(key, regexpr(".", key, fixed = TRUE), invert = TRUE)[[1L]]
    settings <- put_setting(settings, c(if (key %in% column_roles) "columns", path), given[[i]])
  }
  settings
}

put_setting <- function(settings, path, value) {
  if (length(path) == 1L && !is.null(names(value))) {
    for (i in seq_along(value)) {
      settings <- put_setting(settings, c(path, names(value)[i]), value[[i]])
    }
  } else if (is_taken(settings, path)) {
    refuse("settings", paste(path, collapse = "."), " is given twice. Keep one.")
  } else if (length(path) == 2L && !is.null(value)) {
    settings[[path[1L]]] <- c(settings[[path[1L]]], stats::setNames(list(checked_value(path, value)), path[2L]))
  } else if (length(value) > 0L) {
    settings[[path[1L]]] <- value
  }
  settings
}

is_taken <- function(settings, path) {
  block <- settings[[path[1L]]]
  !is.null(block) && (length(path) == 1L || is.null(names(block)) || path[2L] %in% names(block))
}

checked_value <- function(path, value) {
  if (is.na(path[2L]) || !nzchar(path[2L])) {
    refuse("settings", "Every entry of `", path[1L], "` needs a name.")
  }
  if (path[1L] != "columns" || path[2L] == "by_wave") {
    return(value)
  }
  if (!is.character(unlist(value)) && !all(is.na(unlist(value)))) {
    refuse("settings", "`", path[2L], "` takes the names of columns, in quotes, and not their values.")
  }
  unname(value)
}

analysis_name <- function(expression) {
  if (is.call(expression) && identical(expression[[1L]], quote(`::`))) {
    expression <- expression[[3L]]
  }
  name <- if (is.name(expression)) as.character(expression) else ""
  if (grepl("^[A-Za-z0-9][A-Za-z0-9._-]{0,63}$", name, perl = TRUE)) name else "analysis"
}

# Says in settings what the data frame says by its factors.
with_factors <- function(settings, frame) {
  columns <- settings[["columns"]]
  coded_factor <- function(name, fewest) {
    any(vapply(frame[matches_setting(names(frame), name)], is_coded_factor, NA, fewest))
  }
  # An exposure of two levels is yes or no, which the program tells by itself.
  categories <- c(
    Filter(function(name) coded_factor(name, 1L), role_names(columns, c("baseline", "confounders"))),
    Filter(function(name) coded_factor(name, 3L), role_names(columns, c("exposure", "exposures")))
  )
  categories <- setdiff(categories, unlist(columns[c("continuous", "categorical")]))
  if (length(categories) > 0L) {
    settings[["columns"]][["categorical"]] <- c(unlist(columns[["categorical"]]), categories)
  }
  waves <- wave_levels(frame[matches_setting(names(frame), role_names(columns, "wave"))])
  if (!is.null(waves) && !"use" %in% names(settings[["waves"]])) {
    settings <- put_setting(settings, c("waves", "use"), waves)
  }
  settings
}

# The names that the program knows some roles' variables by: for a column a wave, the last one's.
role_names <- function(columns, roles) {
  variables <- lapply(roles, function(role) if (role == "exposure") list(columns[[role]]) else as.list(columns[[role]]))
  last <- function(names) utils::tail(stats::na.omit(as.character(unlist(names))), 1L)
  as.character(unlist(lapply(unlist(variables, recursive = FALSE), last)))
}

is_coded_factor <- function(column, fewest) {
  if (!is.factor(column)) {
    return(FALSE)
  }
  levels <- levels(droplevels(column))
  length(levels) >= fewest && !all(is.na(suppressWarnings(as.numeric(levels))))
}

# Alphabetical levels are R's default, and say nothing of time.
wave_levels <- function(candidates) {
  if (length(candidates) == 0L || !all(vapply(candidates, is.factor, NA))) {
    return(NULL)
  }
  levels <- stats::na.omit(levels(droplevels(unlist(unname(candidates)))))
  if (is.ordered(candidates[[1L]]) || is.unsorted(levels)) as.character(levels)
}

settings_json <- function(settings) {
  jsonlite::toJSON(plain_setting(settings), auto_unbox = TRUE, null = "null", na = "null")
}

# Every value goes as text, which the program reads as its setting needs.
plain_setting <- function(value) {
  if (is.null(value)) {
    return(NULL)
  }
  if (inherits(value, "POSIXt")) {
    value <- stats::setNames(local_dates(value), names(value))
  }
  if (is.list(value) || (is.atomic(value) && (length(value) != 1L || !is.null(names(value))))) {
    parts <- lapply(seq_along(value), function(i) plain_setting(if (is.list(value)) value[[i]] else unname(value[i])))
    return(stats::setNames(parts, names(value)))
  }
  plain_scalar(value)
}

plain_scalar <- function(value) {
  if (!is.atomic(value)) {
    refuse("settings", "A setting must be made of lists, text, numbers and dates, not of a ", class(value)[1L], ".")
  }
  if (is.na(value)) {
    return(NULL)
  }
  if (is.double(value) && !inherits(value, c("Date", "integer64"))) {
    return(number_text(as.double(unclass(value)), 15L))
  }
  enc2utf8(as.character(value))
}

# Whole numbers keep every digit, as they may be ids or seeds.
number_text <- function(numbers, digits) {
  sprintf(ifelse(numbers == round(numbers) & abs(numbers) < 1e18, "%.0f", paste0("%.", digits, "g")), numbers)
}
