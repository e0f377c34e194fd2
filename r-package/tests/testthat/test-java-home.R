# The search for Java, on folders laid out as Windows has them.

install_java <- function(home, version, processor = R.version$arch) {
  dir.create(file.path(home, "bin"), recursive = TRUE)
  entries <- sprintf("%s=\"%s\"\r", c("JAVA_VERSION", "OS_ARCH"), c(version, processor))
  writeLines(entries, file.path(home, "release"))
  add_program(file.path(home, "bin"), "")
  normalizePath(home)
}

add_program <- function(folder, code) {
  dir.create(folder, recursive = TRUE, showWarnings = FALSE)
  writeLines(c("#!/bin/sh", code), file.path(folder, "java"))
  Sys.chmod(file.path(folder, "java"))
}

# The JAVA_HOME that rJava would then see.
choice <- function(path, programs = tempfile(), home = "") {
  before <- Sys.getenv(c("PATH", "JAVA_HOME", "ProgramFiles"))
  on.exit(do.call(Sys.setenv, as.list(before)))
  Sys.setenv(PATH = paste0(path, ":", before[["PATH"]]), JAVA_HOME = home, ProgramFiles = programs)
  point_rjava_at_java("Windows")
  Sys.getenv("JAVA_HOME")
}

test_that("a Java on PATH only is found, also through a program that forwards", {
  skip_on_os("windows")
  home <- install_java(file.path(tempfile(), "jdk 21"), "21.0.2")
  expect_identical(choice(file.path(home, "bin")), home)
  shims <- file.path(tempfile(), "javapath")
  add_program(shims, sprintf("printf '    java.home = %s\\r\\n' >&2", home))
  expect_identical(choice(shims), home)
})

test_that("the newest of several takes the place of an old one, unless JAVA_HOME chose that", {
  skip_on_os("windows")
  programs <- tempfile()
  old <- install_java(file.path(programs, "Java", "jre1.8"), "1.8.0_392")
  install_java(file.path(programs, "Eclipse Adoptium", "jdk-17"), "17.0.9")
  newest <- install_java(file.path(programs, "Microsoft", "jdk-21"), "21")
  install_java(file.path(programs, "Microsoft", "jdk-25"), "25", processor = "sparc")
  expect_identical(normalizePath(choice(file.path(old, "bin"), programs)), newest)
  expect_identical(choice(file.path(old, "bin"), programs, home = old), old)
})

test_that("an option's quote must be closed", {
  expect_identical(split_options(""), character())
  expect_error(split_options("-Da=\"C:\\x"), "quote is not closed", class = "ipt_error")
})
