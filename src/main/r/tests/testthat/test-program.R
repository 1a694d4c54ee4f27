# A machine with only these scripts on its PATH.
local_machine <- function(..., frame = parent.frame()) {
  skip_on_os("windows")
  folder <- withr::local_tempdir(.local_envir = frame)
  scripts <- c(...)
  for (name in names(scripts)) {
    writeLines(c("#!/bin/sh", scripts[[name]]), file.path(folder, name))
    Sys.chmod(file.path(folder, name), "0755")
  }
  withr::local_envvar(
    PATH = folder, JAVA_HOME = NA, TAUFLOW_HOME = NA, R_USER_DATA_DIR = file.path(folder, "data"), .local_envir = frame
  )
  folder
}

expect_setup_error <- function(code, message) expect_error(code, message, class = "tauflow_setup_error")

test_that("a missing program is said plainly", {
  folder <- local_machine()
  expect_setup_error(tauflow_home(), "not found. Install its archive with install_tauflow")
  withr::local_envvar(TAUFLOW_HOME = folder)
  expect_setup_error(tauflow_home(), "neither a checkout")
})

test_that("Java that is missing, a stand-in or too old is said plainly", {
  folder <- local_machine(tauflow = "")
  expect_setup_error(tauflow(data.frame(id = 1), id = "id"), "^Java is missing. Install Java 17")
  withr::with_envvar(c(JAVA_HOME = folder), expect_setup_error(find_java(), "JAVA_HOME is"))
  local_machine(java = "echo 'Unable to locate a Java Runtime.' >&2; exit 1")
  expect_setup_error(find_java(), "^Java is missing")
  local_machine(java = "echo 'java version \"1.8.0_401\"' >&2")
  expect_setup_error(find_java(), "^Java 8 is too old")
})

test_that("a program that does not know the package is told from a refusal", {
  local_machine(java = "echo 'openjdk version \"21\"'", tauflow = "echo 'No data file is named.' >&2; exit 2")
  expect_setup_error(tauflow(data.frame(id = 1), id = "id"), "older than 0.4:\nNo data file")
})

test_that("an archive is installed, runs, and outlasts a failed installation", {
  archive <- checkout_file("target", "tauflow-*.tar.gz")
  data <- widowhood()
  folder <- withr::local_tempdir()
  withr::local_envvar(R_USER_DATA_DIR = file.path(folder, "a user's data"), TAUFLOW_HOME = NA, TAUFLOW_NO_ARCHIVE = 1)
  expect_message(home <- install_tauflow(archive), "Installed tauflow-")
  expect_true(startsWith(home, tools::R_user_dir("tauflow")))
  expect_identical(tauflow_home(), normalizePath(home))

  short <- file.path(folder, "short.tar.gz")
  writeBin(readBin(archive, "raw", 1e5), short)
  expect_setup_error(install_tauflow(short), "damaged")
  expect_setup_error(install_tauflow(file.path(folder, "absent.tar.gz")), "no file")
  withr::with_dir(made$folder, utils::tar(file.path(folder, "other.tar.gz"), ".", "gzip", tar = "internal"))
  expect_setup_error(install_tauflow(file.path(folder, "other.tar.gz")), "not the tauflow program's archive")
  expect_identical(list.files(dirname(home)), "program")
  expect_match(on_widowhood(checked, data), "is ready to run", all = FALSE)

  skip_on_os("windows")
  file.symlink(file.path(home, "bin", "tauflow"), folder)
  withr::local_envvar(R_USER_DATA_DIR = folder)
  withr::local_path(folder)
  expect_identical(tauflow_home(), normalizePath(home))
})
