# A data frame as the program reads it from a pipe. Its class FrameReader describes the form.

cells_a_chunk <- 50000L

# The program warns of an unused column whose name suggests clusters, so those are sent too.
cluster_names <- paste0(
  "^(cluster|site|clinic|cent(re|er)|hospital|practice|school|village|household|hh|family|psu)",
  "[ _.-]?(id|no|number|code)?$"
)

# One data frame, with no name, or several under the names that messages call them by.
data_frames <- function(data) {
  if (is.data.frame(data) || !is.list(data) || length(data) == 0L) {
    return(list(data))
  }
  given <- names(data) %||% character(length(data))
  stats::setNames(data, ifelse(nzchar(given), given, paste0("data[[", seq_along(data), "]]")))
}

# The columns that the settings name. Where a name fits none, those that the program might suggest for it go too.
columns_in_use <- function(data, settings) {
  wanted <- as.character(stats::na.omit(c(unlist(settings[["columns"]]), mentioned_keys(settings))))
  cut <- Filter(is.character, as.list(settings[["waves"]])["as_of"])
  used <- matches_setting(names(data), c(wanted, unlist(settings[["subgroups"]]), unlist(cut)))
  roles <- setdiff(stats::na.omit(unlist(settings[["columns"]])), names(settings[["columns"]][["by_wave"]]))
  absent <- Filter(function(name) !any(matches_setting(names(data), name)), roles)
  for (name in utils::head(absent, 20L)) {
    distance <- utils::adist(sub("{wave}", "1", name, fixed = TRUE), names(data), ignore.case = TRUE)
    used[utils::head(order(distance), 3L)] <- TRUE
  }
  used <- used | grepl(cluster_names, names(data), ignore.case = TRUE)
  columns <- unclass(data)[used]
  readable <- vapply(columns, function(x) is.null(dim(x)) || identical(ncol(x), 1L), NA) &
    vapply(columns, function(x) inherits(x, "POSIXlt") || is.atomic(x) && !is.complex(x) && !is.raw(x), NA)
  unreadable <- names(columns)[!readable & matches_setting(names(columns), wanted)]
  if (length(unreadable) > 0L) {
    refuse("data", "Column ", unreadable[1L], " must hold one number, date or piece of text in each row.")
  }
  structure(columns[readable], rows = nrow(data))
}

# Filters, missing codes, subgroups and rules name their columns as keys.
mentioned_keys <- function(settings) {
  keys <- function(value) c(names(value), if (is.list(value)) unlist(lapply(value, keys), use.names = FALSE))
  conditions <- function(regime) {
    if (is.list(regime)) c(names(regime[["when"]]), unlist(lapply(regime, conditions), use.names = FALSE))
  }
  c(
    names(settings[["filters"]]), names(settings[["missing"]]), keys(settings[["subgroups"]]),
    unlist(lapply(settings[["regimes"]], conditions), use.names = FALSE)
  )
}

# Which columns some names from the settings could mean: in any case, and with any number for {wave}.
matches_setting <- function(columns, names) {
  fold <- function(text) tolower(gsub("[[:space:]]+", "", enc2utf8(as.character(text))))
  columns <- fold(columns)
  names <- fold(names)
  found <- columns %in% names
  for (template in names[grepl("{wave}", names, fixed = TRUE)]) {
    pattern <- paste0("^\\Q", sub("{wave}", "\\E[0-9]+\\Q", template, fixed = TRUE), "\\E$")
    found <- found | grepl(pattern, columns, perl = TRUE)
  }
  found
}

# A function that gives the next bytes at each call, and NULL after the zero byte that ends them.
input_chunks <- function(frames) {
  parts <- lapply(seq_along(frames), function(k) frame_chunks(frames[[k]], names(frames)[k]))
  function() {
    while (length(parts) > 0L) {
      bytes <- parts[[1L]]()
      if (!is.null(bytes)) {
        return(bytes)
      }
      parts <<- parts[-1L]
      if (length(parts) == 0L) {
        return(as.raw(0L))
      }
    }
    NULL
  }
}

# The same for one frame, with no zero byte.
frame_chunks <- function(frame, name) {
  rows <- attr(frame, "rows")
  cells <- unname(Map(column_cells, frame, names(frame)))
  columns <- paste(unlist(Map(column_header, frame, names(frame))), collapse = ",")
  header <- paste0(if (!is.null(name)) paste0(json_strings(name, name), "\n"), rows, "\n[", columns, "]\n")
  step <- max(1L, cells_a_chunk %/% max(1L, length(cells)))
  sent <- NULL
  function() {
    if (is.null(sent)) {
      sent <<- 0L
      return(charToRaw(header))
    }
    if (sent == rows) {
      return(NULL)
    }
    chunk <- seq(sent + 1L, min(rows, sent + step))
    sent <<- max(chunk)
    lines <- if (length(cells) > 0L) do.call(paste, c(lapply(cells, `[`, chunk), sep = ",")) else rep("", length(chunk))
    charToRaw(paste0("[", lines, "]\n", collapse = ""))
  }
}

column_header <- function(column, name) {
  labels <- attr(column, "labels", exact = TRUE)
  pairs <- character()
  if (is.numeric(labels) && !is.null(names(labels)) && !is.factor(column)) {
    codes <- as.double(labels)
    tags <- missing_tags(codes)
    written <- ifelse(is.na(tags), number_text(codes, 17L), json_strings(tags, name))
    pairs <- paste0("[", written, ",", json_strings(names(labels), name), "]")
    pairs <- pairs[(is.finite(codes) | !is.na(tags)) & !is.na(names(labels))]
  }
  kind <- if (inherits(column, c("Date", "POSIXt"))) "date" else if (is.factor(column)) "factor" else "value"
  paste0("[", json_strings(name, name), ",\"", kind, "\",[", paste(pairs, collapse = ","), "]]")
}

column_cells <- function(column, name) {
  if (inherits(column, "POSIXt")) {
    column <- local_dates(column)
  }
  if (inherits(column, "integer64")) {
    # Its bits are no double's, and only bit64 can read them.
    column <- asNamespace("bit64")$as.character.integer64(column)
  }
  values <- if (is.factor(column)) as.character(column) else as.vector(unclass(column))
  if (inherits(column, "Date")) {
    values <- floor(values)
  }
  distinct <- unique(values)
  written <- if (is.numeric(values)) json_numbers(distinct) else json_strings(as.character(distinct), name)
  declared <- is_declared_missing(distinct, column)
  written[declared] <- paste0("[", written[declared], "]")
  cells <- written[match(values, distinct)]
  if (is.double(values)) {
    tags <- missing_tags(values)
    cells[!is.na(tags)] <- paste0("[\"", tags[!is.na(tags)], "\"]")
  }
  cells
}

# SPSS's user-defined missing values, as haven keeps them.
is_declared_missing <- function(values, column) {
  range <- attr(column, "na_range", exact = TRUE)
  listed <- values %in% attr(column, "na_values", exact = TRUE)
  !is.na(values) & if (is.null(range)) listed else listed | (values >= range[1L] & values <= range[2L])
}

# Stata's and SAS's .a to .z, which haven keeps as a letter in the fifth byte of an NA.
missing_tags <- function(numbers) {
  tags <- rep(NA_character_, length(numbers))
  blank <- which(is.na(numbers))
  fifth <- as.integer(matrix(writeBin(numbers[blank], raw(), endian = "little"), nrow = 8L)[5L, ])
  letter <- c(letters, letters)[match(fifth, c(utf8ToInt("a") + 0:25, utf8ToInt("A") + 0:25))]
  tags[blank[!is.na(letter)]] <- paste0(".", letter[!is.na(letter)])
  tags
}

local_dates <- function(times) as.Date(as.POSIXlt(times))

json_numbers <- function(numbers) {
  numbers <- as.double(numbers)
  written <- rep("null", length(numbers))
  finite <- is.finite(numbers)
  written[finite] <- number_text(numbers[finite], 17L)
  # As text, so that the program refuses it by its row.
  written[is.infinite(numbers)] <- paste0("\"", numbers[is.infinite(numbers)], "\"")
  written
}

json_strings <- function(texts, column) {
  # Outside a Latin-1 or Windows locale, unmarked text is UTF-8 or is damaged.
  if (l10n_info()[["UTF-8"]] || Sys.getlocale("LC_CTYPE") %in% c("C", "POSIX")) {
    Encoding(texts[Encoding(texts) == "unknown"]) <- "UTF-8"
  }
  texts <- enc2utf8(texts)
  if (!all(validUTF8(texts))) {
    refuse("data", "Column ", column, " holds text that is not in its declared encoding. Convert it with iconv().")
  }
  escaped <- gsub("[\x01-\x1f]", " ", gsub("([\"\\\\])", "\\\\\\1", texts, perl = TRUE), perl = TRUE)
  ifelse(is.na(texts), "null", paste0("\"", escaped, "\""))
}
