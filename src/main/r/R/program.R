oldest_java <- 17L

#' Find or install the tauflow program
#'
#' The package runs the tauflow program, which needs Java 17 or later. `tauflow_home()` looks for it in this order:
#'
#' 1. the environment variable `TAUFLOW_HOME`, which names a checkout or an unpacked archive;
#' 2. the copy that `install_tauflow()` made;
#' 3. `tauflow` on the `PATH`.
#'
#' Java is taken from `JAVA_HOME`, or else from the `PATH`.
#'
#' `install_tauflow()` unpacks the program's archive under `tools::R_user_dir("tauflow")`, in place of any earlier copy.
#' No other function installs or downloads a program.
#'
#' @param archive The path or address of an archive such as `tauflow-0.4.0.tar.gz`. `mvn package` makes it, in a
#'   checkout's `target` folder.
#' @return The program's folder; from `install_tauflow()`, invisibly. For a script on the `PATH` that is no part of a
#'   checkout or archive, the script itself.
#' @examples
#' \dontrun{
#' install_tauflow("~/Downloads/tauflow-0.4.0.tar.gz")
#' tauflow_home()
#' }
#' @export
tauflow_home <- function() {
  named <- Sys.getenv("TAUFLOW_HOME")
  if (nzchar(named)) {
    if (is.na(launcher_in(named))) {
      refuse("setup", "TAUFLOW_HOME is ", named, ", which is neither a checkout of tauflow nor its unpacked archive.")
    }
    return(normalizePath(named))
  }
  if (!is.na(launcher_in(installed_home()))) {
    return(normalizePath(installed_home()))
  }
  on_path <- unname(Sys.which("tauflow"))
  if (!nzchar(on_path)) {
    refuse(
      "setup", "The tauflow program was not found. Install its archive with ",
      "install_tauflow(\"tauflow-", utils::packageVersion("tauflow"), ".tar.gz\"), or set TAUFLOW_HOME to its folder."
    )
  }
  home <- dirname(dirname(normalizePath(on_path)))
  if (identical(launcher_in(home), normalizePath(on_path)) && is_program(home) || on_windows()) home else on_path
}

installed_home <- function() file.path(tools::R_user_dir("tauflow", "data"), "program")

on_windows <- function() .Platform$OS.type == "windows"

first_existing <- function(paths) paths[file.exists(paths)][1L]

launcher_in <- function(home) first_existing(file.path(home, c("bin", "ops"), "tauflow"))

is_program <- function(home) any(file.exists(file.path(home, c("tauflow.jar", "pom.xml"))))

program_command <- function() {
  home <- tauflow_home()
  java <- find_java()
  if (!on_windows()) {
    # Through the shell, as an archive that was unpacked elsewhere may have lost its modes.
    return(if (dir.exists(home)) c("/bin/sh", launcher_in(home)) else home)
  }
  # Not tauflow.cmd, whose shell would read meaning into the characters of a path.
  jar <- first_existing(file.path(home, c(".", "target"), "tauflow.jar"))
  if (is.na(jar)) {
    refuse("setup", "There is no tauflow.jar in ", home, ". If that is a checkout, run `mvn package` there.")
  }
  c(java, "-jar", normalizePath(jar))
}

find_java <- function() {
  java_home <- Sys.getenv("JAVA_HOME")
  java <- if (nzchar(java_home)) file.path(java_home, "bin", if (on_windows()) "java.exe" else "java") else "java"
  version <- java_version(java)
  remedy <- paste0("Install Java ", oldest_java, " or later, such as Temurin from https://adoptium.net, and restart R.")
  if (is.na(version) && nzchar(java_home)) {
    refuse("setup", "Java is missing: JAVA_HOME is ", java_home, ", where there is none. Correct or unset JAVA_HOME.")
  }
  if (is.na(version)) {
    refuse("setup", "Java is missing. ", remedy)
  }
  if (version < oldest_java) {
    refuse(
      "setup", "Java ", version, " is too old. ", remedy,
      if (nzchar(java_home)) paste0(" JAVA_HOME, now ", java_home, ", must name the new one.")
    )
  }
  java
}

# NA where there is no Java, or only the stand-in that macOS comes with.
java_version <- function(java) {
  said <- tryCatch(
    processx::run(java, "-version", stderr_to_stdout = TRUE, windows_hide_window = TRUE)$stdout,
    error = function(absent) ""
  )
  as.integer(regmatches(said, regexec("version \"(1\\.)?([0-9]+)", said))[[1L]][3L])
}
