stop_ipt <- function(...) {
  stop(errorCondition(paste0(...), class = "ipt_error"))
}

warn_ipt <- function(messages) {
  for (message in unique(messages)) {
    warning(warningCondition(message, class = "ipt_warning"))
  }
}
