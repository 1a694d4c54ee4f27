#' @rdname tauflow_home
#' @export
install_tauflow <- function(archive) {
  source <- require_string(archive, "archive")
  home <- installed_home()
  # Beside its place, so that it moves there whole, and an earlier copy outlasts any failure.
  staging <- tempfile("unpacking-", dirname(home))
  if (!dir.create(staging, recursive = TRUE, showWarnings = FALSE)) {
    refuse("setup", "Cannot write in ", dirname(home), ". Set R_USER_DATA_DIR to a folder that you can write in.")
  }
  on.exit(unlink(staging, recursive = TRUE, force = TRUE))
  if (grepl("^https?://", source)) {
    archive <- tryCatch(
      curl::curl_download(source, file.path(staging, "archive.tar.gz")),
      error = function(failure) refuse("setup", "Cannot download ", source, ": ", conditionMessage(failure))
    )
  }
  unpacked <- unpack_program(path.expand(archive), source, staging)
  replace_folder(home, unpacked, file.path(staging, "earlier"))
  message("Installed ", basename(unpacked), " in ", home, ".")
  if (nzchar(Sys.getenv("TAUFLOW_HOME"))) {
    message("TAUFLOW_HOME is set and comes first. Unset it to use this copy.")
  }
  tryCatch(find_java(), tauflow_setup_error = function(missing) raise_warnings(conditionMessage(missing)))
  invisible(home)
}

unpack_program <- function(archive, source, staging) {
  if (!utils::file_test("-f", archive)) {
    refuse("setup", "There is no file ", source, ".")
  }
  untar <- function(...) {
    damaged <- function(failure) refuse("setup", source, " is damaged, or is not a .tar.gz archive.")
    # Its warnings are of the kind of header that the archive has.
    tryCatch(suppressWarnings(utils::untar(archive, ..., tar = "internal")), error = damaged)
  }
  entries <- untar(list = TRUE)
  top <- unique(sub("/.*", "", entries))
  whole <- length(top) == 1L && all(file.path(top, c("tauflow.jar", "bin/tauflow")) %in% entries)
  if (!whole || !startsWith(top, "tauflow") || any(grepl("(^|[/\\\\])\\.\\.([/\\\\]|$)", entries))) {
    refuse(
      "setup", source, " is not the tauflow program's archive, which holds tauflow.jar and bin/tauflow.",
      if ("tauflow/DESCRIPTION" %in% entries) " It is this R package's."
    )
  }
  untar(exdir = staging)
  file.path(staging, top)
}

replace_folder <- function(folder, replacement, aside) {
  move <- function(from, to) suppressWarnings(file.rename(from, to))
  if (dir.exists(folder) && !move(folder, aside) || !move(replacement, folder)) {
    move(aside, folder)
    refuse("setup", "Cannot replace ", folder, ". Stop any analysis that is running, and try again.")
  }
}
