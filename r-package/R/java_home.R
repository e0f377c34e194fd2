# Finds a Java that can run the engine, before any is started.

# With no JAVA_HOME, rJava takes the one Java that Windows' registry or macOS's java_home names,
# however old, and does not look on PATH. On Linux the choice is made before R starts.
point_rjava_at_java <- function(system = Sys.info()[["sysname"]], found = system_javas(system)) {
  if (!system %in% c("Windows", "Darwin") || nzchar(chosen_java_home(system))) {
    return(invisible())
  }
  usable <- Filter(function(home) is_usable_java(home, R.version$arch), found)
  if (length(usable) > 0) Sys.setenv(JAVA_HOME = usable[[1]])
}

chosen_java_home <- function(system) {
  home <- Sys.getenv("JAVA_HOME")
  if (system == "Windows") home <- getOption("java.home", home)
  if (dir.exists(home)) home else ""
}

# The Java on PATH, then rJava's own choice, then the installed ones, the newest first.
system_javas <- function(system) {
  folders <- if (system == "Windows") {
    roots <- c(Sys.getenv("ProgramFiles"), file.path(Sys.getenv("LOCALAPPDATA"), "Programs"))
    outer(chartr("\\", "/", roots), c("*/*jdk*", "*/*jre*"), file.path)
  } else {
    bundles <- c(
      paste0(c("", "~"), "/Library/Java/JavaVirtualMachines/*"),
      paste0(c("/opt/homebrew", "/usr/local"), "/opt/openjdk*/libexec/openjdk.jdk")
    )
    file.path(bundles, "Contents", "Home")
  }
  installed <- Sys.glob(folders)
  versions <- major_version(vapply(installed, release_entry, "", "JAVA_VERSION"))
  c(java_on_path(system), registered_java(system), installed[order(-versions)])
}

java_on_path <- function(system) {
  java <- unname(Sys.which("java"))
  # Apple's own opens a dialog where there is no Java.
  if (!nzchar(java) || (system == "Darwin" && java == "/usr/bin/java")) {
    return(character())
  }
  home <- dirname(dirname(normalizePath(java, "/")))
  if (nzchar(release_entry(home, "JAVA_VERSION"))) {
    return(home)
  }
  # It only forwards, as those of Oracle's installer, jenv and Scoop do.
  said <- run_java(java, "-XshowSettings:properties")
  trimws(sub(".*java\\.home = ", "", grep("^\\s*java\\.home = ", said, value = TRUE)))
}

registered_java <- function(system) {
  if (system != "Windows" || .Platform$OS.type != "windows") {
    return(character())
  }
  read <- function(key, root) {
    hive <- getExportedValue("utils", "readRegistry")(paste0("Software\\JavaSoft\\", key), root, 2)
    hive[[hive$CurrentVersion]]$JavaHome
  }
  keys <- c("JRE", "JDK", "Java Runtime Environment", "Java Development Kit")
  or_none <- function(key, root) tryCatch(read(key, root), error = function(e) NULL)
  unlist(Map(or_none, keys, rep(c("HLM", "HCU"), each = length(keys))), use.names = FALSE)
}

is_usable_java <- function(home, processor) {
  built <- sub("amd64", "x86_64", release_entry(home, "OS_ARCH"), fixed = TRUE)
  major_version(release_entry(home, "JAVA_VERSION")) >= oldest_java && built %in% c("", processor)
}

# An entry of the file that describes a Java, or "".
release_entry <- function(home, key) {
  path <- file.path(home, "release")
  lines <- if (nzchar(home) && file.exists(path)) readLines(path, warn = FALSE)
  c(gsub("^\\w+=|[\"\r]", "", grep(paste0("^", key, "="), lines, value = TRUE)), "")[1]
}

major_version <- function(version) as.numeric(sub("^(\\d*).*", "0\\1", version))

# The Java whose library rJava loaded.
linked_java_home <- function(system = Sys.info()[["sysname"]]) {
  maps <- if (system == "Linux" && file.exists("/proc/self/maps")) readLines("/proc/self/maps")
  loaded <- c(sub("^[^/]*", "", maps), vapply(getLoadedDLLs(), function(dll) dll[["path"]], ""))
  library <- "(/jre)?/lib/(\\w+/){1,2}libjvm\\.(so|dylib)$"
  homes <- sub(library, "", grep(library, loaded, value = TRUE))
  Filter(nzchar, c(homes, chosen_java_home(system), registered_java(system)))[1]
}

run_java <- function(java, options) {
  suppressWarnings(system2(java, c(shQuote(options), "-version"), stdout = TRUE, stderr = TRUE))
}
