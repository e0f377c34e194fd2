# Models that keep a model frame: lm, glm, ivreg and plm.

read_lm <- function(model, data, caller) {
  found <- model_data(model, caller)
  frame <- own_frame(model, if (is.null(data)) found else data)
  c(
    frame_model(model, frame, model$terms, model[["contrasts"]]),
    locate_frame(frame, data, found, row_finder(model)),
    # A frame that had to be made again is checked row by row.
    if (is.null(model[["model"]]) && !inherits(model, "glm")) list(residuals = model$residuals)
  )
}

read_glm <- function(model, data, caller) {
  require_poisson(model$family, "glm")
  tolerance <- sqrt(model$control$epsilon) / 100
  c(read_lm(model, data, caller), list(family = "poisson", tolerance = tolerance))
}

# AER's and the ivreg package's share this layout.
read_ivreg <- function(model, data, caller) {
  if (!is.null(model[["method"]]) && model$method != "OLS") {
    refuse_model(paste0("an ivreg model fitted with method = \"", model$method, "\""))
  }
  frame <- model[["model"]]
  if (is.null(frame)) refuse_model("an ivreg model that has not kept its rows (model = FALSE)")
  fitted <- frame_model(model, frame, model$terms$regressors, model$contrasts$regressors)
  terms <- model$terms$instruments
  if (!is.null(terms)) {
    all <- frame_columns(frame, terms, model$contrasts$instruments)
    # x:z and z:x are one column under two names.
    is_among <- function(column, others) {
      any(vapply(others, function(other) all(other$values == column$values), TRUE))
    }
    is_endogenous <- !vapply(fitted$regressors, is_among, TRUE, all)
    fitted$instruments <- all[!vapply(all, is_among, TRUE, fitted$regressors)]
    if (attr(terms, "intercept") == 1 && !fitted$has_intercept) {
      fitted$instruments$`(Intercept)` <- list(values = rep(1, nrow(frame)), source = "(Intercept)")
    }
    endogenous <- c(if (fitted$has_intercept && attr(terms, "intercept") == 0) "(Intercept)",
                    names(which(is_endogenous)))
    if (length(endogenous) > 0) fitted$endogenous <- endogenous
  }
  c(fitted, locate_frame(frame, data, model_data(model, caller), row_finder(model)))
}

read_plm <- function(model, data, caller) {
  kind <- model$args$model
  if (!kind %in% c("within", "pooling")) {
    refuse_model(paste0("a plm model of the kind \"", kind, "\""))
  }
  if (function_name(model$formula[[3]]) == "|") refuse_model("a plm model with instruments")
  loadNamespace("plm")
  frame <- model$model
  terms <- attr(frame, "terms")
  fitted <- frame_model(model, frame, terms, NULL, stats::model.matrix(model, model = "pooling"))
  if (kind == "within") {
    if (!is.null(fitted$weights)) {
      refuse_model("a weighted within model from plm (not weighted least squares with dummies)")
    }
    effects <- switch(model$args$effect, individual = 1, time = 2, twoways = 1:2)
    fitted$categories <- as.list(attr(frame, "index"))[effects]
    fitted$effects <- paste0("`", names(fitted$categories), "`")
    fitted$formula <- paste(fitted$formula, "|", paste(names(fitted$categories), collapse = " + "))
  }
  c(fitted, locate_frame(frame, data, model_data(model, caller), rows_by_index))
}

# plm sorts its rows, and their names do not follow, so they are found by unit and period.
rows_by_index <- function(frame, data) {
  used <- attr(frame, "index")
  index <- if (inherits(data, "pdata.frame")) as.list(attr(data, "index"))[1:2]
  if (is.null(index)) index <- .subset(data, names(used)[1:2])
  if (is.null(index[[1]])) {
    units <- nlevels(used[[1]])
    index[[1]] <- rep(seq_len(units), each = ceiling(nrow(data) / units))[seq_len(nrow(data))]
  }
  if (is.null(index[[2]])) {
    index[[2]] <- stats::ave(seq_len(nrow(data)), index[[1]], FUN = seq_along)
  }
  keys <- function(columns) make.unique(paste(columns[[1]], columns[[2]], sep = path_separator))
  list(rows = match(keys(as.list(used)), keys(index)), seen = seq_len(nrow(data)))
}

model_data <- function(model, caller) {
  if (is.data.frame(model[["data"]])) {
    return(model$data)
  }
  formula <- if (inherits(model[["formula"]], "formula")) model$formula else model$terms
  if (is.null(model$call$data)) {
    return(tryCatch(stats::get_all_vars(formula), error = function(e) NULL))
  }
  find_data(model$call$data, c(environment(formula), caller))
}

# With model = FALSE, the model's own method makes its frame again.
own_frame <- function(model, data) {
  if (!is.null(model[["model"]])) {
    return(model$model)
  }
  if (is.null(data)) stop_data_not_found()
  frame <- stats::model.frame(model, data = data)
  rows <- match(names(model$residuals), rownames(frame))
  if (anyNA(rows)) stop("some of its rows are not in the data.")
  frame[rows, , drop = FALSE]
}

frame_columns <- function(frame, terms, contrasts) {
  columns <- plain_columns(terms, .subset(frame, names(term_variables(list(terms)))))
  if (!is.null(columns)) {
    return(columns)
  }
  matrix_columns(stats::model.matrix(terms, frame, contrasts), terms)
}

frame_model <- function(model, frame, terms, contrasts, matrix = NULL) {
  formula <- stats::formula(model)
  offset <- if (!is.null(model$call$offset)) deparse1(call("offset", model$call$offset))
  list(
    formula = paste(c(formula_text(formula), offset), collapse = " + "),
    outcome = .subset2(frame, 1),
    offset = if (!inherits(model, "plm")) stats::model.offset(frame),
    weights = stats::model.weights(frame),
    has_intercept = attr(terms, "intercept") == 1,
    regressors = if (is.null(matrix)) {
      frame_columns(frame, terms, contrasts)
    } else {
      matrix_columns(matrix, terms)
    },
    coefficients = model$coefficients
  )
}
