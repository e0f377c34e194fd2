# Named arrays to the engine and back.

path_separator <- "\x1f"
wait_slice_ms <- 50L

# Calls `use` with a new request, and frees the request's data afterwards.
with_request <- function(use) {
  ensure_jvm()
  request <- rJava::.jnew("ipt/bridge/Request", "R")
  on.exit(rJava::.jcall(request, "V", "close"))
  use(request)
}

# Sends one vector as it is: integers stay integers.
put_array <- function(request, path, values) {
  method <- switch(typeof(values),
    double = "putDoubles",
    integer = "putInts",
    character = "putTexts",
    logical = "putFlags",
    raw = "putBytes"
  )
  if (is.character(values)) values <- as_utf8(values)
  path <- paste(as_utf8(path), collapse = path_separator)
  # Without .jarray no R object holds on to Java's copy, and a call takes half as long.
  withCallingHandlers(rJava::.jcall(request, "V", method, path, values), error = function(e) {
    rJava::.jclear()
    stop_ipt(jvm$out_of_memory)
  })
}

is_ascii <- function(text) {
  !any(grepl("[^\x01-\x7f]", text, perl = TRUE, useBytes = TRUE))
}

# Text whose encoding R does not know is read as UTF-8 if it can be, and otherwise as Latin-1.
as_utf8 <- function(text) {
  text <- as.character(text)
  if (!anyNA(text) && is_ascii(text)) {
    return(text)
  }
  locale <- l10n_info()
  is_guessed <- locale[["UTF-8"]] || Sys.getlocale("LC_CTYPE") %in% c("C", "POSIX")
  marks <- Encoding(text)
  unknown <- marks == "bytes" | (is_guessed & marks == "unknown")
  valid <- validUTF8(text)
  marks[unknown & valid] <- "UTF-8"
  marks[(unknown | marks == "UTF-8") & !valid] <- "latin1"
  if (length(text) > 0) Encoding(text) <- marks
  enc2utf8(replace(text, is.na(text), "NA"))
}

# Sends a user's argument. Lists and named numbers nest, and NULL is left out.
put_argument <- function(request, path, value) {
  if (is.null(value)) {
    return(invisible())
  }
  value <- plain_column(value)
  if (is.list(value) || (is.numeric(value) && !is.null(names(value)))) {
    return(put_entries(request, path, value))
  }
  put_array(request, path, argument_values(value, path[min(2, length(path))]))
}

argument_values <- function(value, name) {
  if (inherits(value, "formula")) {
    return(formula_columns(value, name))
  }
  if (is.numeric(value) || (is.logical(value) && anyNA(value))) {
    return(as.double(value))
  }
  if (!is.factor(value) && !is.character(value) && !is.logical(value)) {
    stop_ipt("`", name, "` cannot be a ", class(value)[1], ". Name columns as text, in quotes.")
  }
  as.vector(value)
}

# Reads ~pop or ~state + year as the names of columns.
formula_columns <- function(formula, argument) {
  read <- function(part) {
    if (function_name(part) == "+") {
      return(unlist(lapply(as.list(part)[-1], read)))
    }
    if (length(formula) != 2 || !is.name(part)) {
      stop_ipt("`", argument, "` takes the names of columns, as in ~a or ~a + b, but is ",
               deparse1(formula), ". Make it a column first.")
    }
    as.character(part)
  }
  read(formula[[2]])
}

put_entries <- function(request, path, entries) {
  keys <- names(entries)
  if (is.null(keys)) keys <- character(length(entries))
  unnamed <- which(is.na(keys) | keys == "")
  keys[unnamed] <- unnamed
  if (anyDuplicated(keys)) {
    stop_ipt("`", keys[anyDuplicated(keys)], "` is given twice in `", path[length(path)], "`.")
  }
  if (length(entries) == 0 && length(path) > 1) put_array(request, path, double())
  for (i in seq_along(entries)) put_argument(request, c(path, keys[i]), entries[[i]])
}

# Runs an operation and returns its answer as nested lists. Leaving early, as Ctrl-C does, stops it.
run_job <- function(request, operation, progress = NULL) {
  job <- rJava::.jcall("ipt/bridge/Engine", "Lipt/bridge/Job;", "start", operation, request)
  on.exit(rJava::.jcall(job, "V", "cancel"))
  bar <- progress_bar(progress)
  on.exit(bar$close(), add = TRUE)
  while (!rJava::.jcall(job, "Z", "waitFor", wait_slice_ms)) {
    # R notices an interrupt here.
    Sys.sleep(0)
    bar$update(rJava::.jcall(job, "S", "stage"), rJava::.jcall(job, "D", "fraction"))
  }
  bar$close()
  response <- read_response(rJava::.jcall(job, "Lipt/bridge/Response;", "response"))
  if (!is.null(response[["error"]])) stop_ipt(response[["error"]])
  warn_ipt(response[["warnings"]])
  response[["warnings"]] <- NULL
  response
}

# The engine's Response class describes this layout.
read_response <- function(response) {
  ints <- rJava::.jcall(response, "[I", "ints")
  count <- ints[1]
  places <- seq_len(count)
  lengths <- ints[1 + places]
  types <- ints[1 + count + places] + 1
  joined <- list(
    if (1 %in% types) rJava::.jcall(response, "[D", "doubles"),
    ints,
    if (count > 0) rJava::.jcall(response, "[Ljava/lang/String;", "texts") else character(),
    if (4 %in% types) rJava::.jcall(response, "[B", "bytes")
  )
  paths <- strsplit(joined[[3]][places], path_separator, fixed = TRUE)
  used <- c(0, 1 + 2 * count, count, 0)
  answer <- list()
  for (i in places) {
    is_flags <- types[i] == 5
    type <- if (is_flags) 2 else types[i]
    values <- joined[[type]][seq.int(used[type] + 1, length.out = lengths[i])]
    used[type] <- used[type] + lengths[i]
    answer <- set_entry(answer, paths[[i]], if (is_flags) values == 1L else values)
  }
  answer
}

set_entry <- function(entries, path, values) {
  if (length(path) > 1) values <- set_entry(as.list(entries[[path[1]]]), path[-1], values)
  entries[[path[1]]] <- values
  entries
}

# Runs an operation that needs arguments and no data frame.
call_engine <- function(operation, arguments = list(), extra = list()) {
  with_request(function(request) {
    put_entries(request, "options", arguments)
    for (name in names(extra)) put_argument(request, name, extra[[name]])
    run_job(request, operation, arguments[["progress"]])
  })
}

# Builds a data frame from the engine's columns, in which NaN marks what does not apply.
as_table <- function(columns) {
  list2DF(lapply(columns, function(column) {
    if (is.double(column)) replace(column, is.nan(column), NA) else column
  }))
}
