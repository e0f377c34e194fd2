# Starts the JVM at first use. Nothing else in the package decides how Java runs.

jvm <- new.env(parent = emptyenv())
oldest_java <- 17
java_advice <- paste0(
  "Install Java ", oldest_java, " or newer, run `R CMD javareconf` or set JAVA_HOME before R ",
  "starts, and restart R."
)
shared_advice <- paste0(
  "A process has room for one Java, and rJava cannot join the one that another language started. ",
  "Restart R, and call ipt::engine_info() before that language's packages."
)

ensure_jvm <- function() {
  if (is.null(jvm$process)) {
    start_jvm()
    jvm$process <- Sys.getpid()
  } else if (jvm$process != Sys.getpid()) {
    stop_forked()
  }
}

stop_forked <- function() {
  stop_ipt(
    "ipt cannot run in a forked process (mclapply, a multicore plan), because Java does not ",
    "survive a fork. Use a socket cluster (parallel::makeCluster) or a multisession plan."
  )
}

start_jvm <- function() {
  chosen <- chosen_options()
  if (!isNamespaceLoaded("rJava")) point_rjava_at_java()
  or_advise(loadNamespace("rJava"))
  if (!rJava::.jniInitialized) {
    check_java(linked_java_home(), chosen)
    or_advise(rJava::.jinit(
      parameters = c("-XX:MaxRAMPercentage=50", "--enable-native-access=ALL-UNNAMED", chosen)
    ))
  } else if (has_lost_jvm_threads()) {
    stop_forked()
  }
  property <- function(name) or_advise(rJava::.jcall("java/lang/System", "S", "getProperty", name))
  require_version(property("java.version"), property("java.home"))
  jar <- system.file("java", "ipt.jar", package = "ipt", mustWork = TRUE)
  rJava::.jaddClassPath(within_reach(jar))
  jvm$out_of_memory <- rJava::.jcall("ipt/bridge/Engine", "S", "outOfMemoryMessage")
}

# Copies the engine if Java cannot spell its path, as with an accent in the C locale.
within_reach <- function(jar) {
  if (rJava::.jcall(rJava::.jnew("java/io/File", jar), "Z", "isFile")) {
    return(jar)
  }
  copy <- tempfile("ipt", fileext = ".jar")
  file.copy(jar, copy)
  copy
}

chosen_options <- function() {
  parameters <- getOption("java.parameters")
  # Before 1.0-13 rJava sets this small heap as it loads, so it is then not the user's choice.
  if (isNamespaceLoaded("rJava") && utils::packageVersion("rJava") < "1.0.13") {
    parameters <- setdiff(parameters, "-Xmx512m")
  }
  c(parameters[!is.na(parameters)], split_options(Sys.getenv("IPT_JAVA_OPTIONS")))
}

# Splits at spaces outside quotes. A backslash stays as it is, since Windows paths hold them.
split_options <- function(text) {
  quoted <- "\"([^\"]*)\"|'([^']*)'"
  if (grepl("[\"']", gsub(quoted, "", text))) {
    stop_ipt("IPT_JAVA_OPTIONS could not be read: a quote is not closed.")
  }
  words <- regmatches(text, gregexpr(paste0("(", quoted, "|\\S)+"), text, perl = TRUE))[[1]]
  gsub(quoted, "\\1\\2", words, perl = TRUE)
}

or_advise <- function(step) {
  tryCatch(step, error = function(e) {
    reason <- gsub("\\s+", " ", conditionMessage(e))
    advice <- if (grepl("class ?loader", reason, ignore.case = TRUE)) shared_advice else java_advice
    stop_ipt("Java could not be started. ", advice, " rJava said: ", reason)
  })
}

# A JVM that cannot start may end the whole process, so this looks first.
check_java <- function(home, chosen) {
  if (is.na(home)) {
    return(invisible())
  }
  version <- release_entry(home, "JAVA_VERSION")
  if (nzchar(version)) require_version(version, home)
  java <- Filter(file.exists, file.path(home, "bin", c("java", "java.exe")))
  if (length(chosen) > 0 && length(java) > 0) {
    said <- run_java(java[1], chosen)
    if (!is.null(attr(said, "status"))) {
      stop_ipt(
        "Java does not start with the options ", paste(chosen, collapse = " "), ". Change ",
        "IPT_JAVA_OPTIONS or options(java.parameters). It said: ", paste(said, collapse = " ")
      )
    }
  }
}

require_version <- function(version, home) {
  if (major_version(version) < oldest_java) {
    stop_ipt("The Java in ", home, " is version ", version, ", which is too old. ", java_advice)
  }
}

# Tells whether another package started Java before this process was forked, as far as Linux shows.
has_lost_jvm_threads <- function() {
  read_name <- function(path) tryCatch(readLines(path), condition = function(e) "")
  threads <- unlist(lapply(Sys.glob("/proc/self/task/*/comm"), read_name))
  length(threads) > 0 && !any(grepl("^(VM Thread|Finalizer|JIT)", threads))
}
