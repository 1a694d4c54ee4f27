# At a console, one line that is redrawn. In a script or a document, a message every five seconds.
new_progress <- function(quiet, redraw = interactive() && !isTRUE(getOption("knitr.in.progress"))) {
  drawn <- 0L
  logged <- Sys.time()
  draw <- function(line) {
    message("\r", line, strrep(" ", max(0L, drawn - nchar(line))), if (!nzchar(line)) "\r", appendLF = FALSE)
    drawn <<- nchar(line)
  }
  show <- function(share, text) {
    if (!l10n_info()[["UTF-8"]]) {
      text <- gsub("\u03c4", "tau", text, fixed = TRUE)
    }
    if (redraw) {
      filled <- floor(20 * min(1, share))
      draw(substr(paste0("[", strrep("=", filled), strrep(" ", 20 - filled), "] ", text), 1L, getOption("width") - 1L))
    } else if (difftime(Sys.time(), logged, units = "secs") >= 5) {
      logged <<- Sys.time()
      message(text)
    }
  }
  list(
    show = function(share, text) if (!quiet) show(share, text),
    clear = function() if (drawn > 0L) draw("")
  )
}
