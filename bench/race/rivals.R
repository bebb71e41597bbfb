# Usage: rivals.R RIVAL FOLDER
# Reads raw arrays from the folder. For each tolerance on standard input, it writes the solve's
# seconds and then its solution to "out". A line on standard output says that it is ready for one.

suppressMessages(library(Matrix))
arguments <- commandArgs(trailingOnly = TRUE)
path <- function(name) file.path(arguments[2], name)
has <- function(name) file.exists(path(name))
read <- function(name) readBin(path(name), "double", file.size(path(name)) / 8)

shape <- as.integer(read("shape"))
x <- if (has("dense")) {
  matrix(read("dense"), shape[1])
} else {
  new("dgCMatrix", i = as.integer(read("indices")), p = as.integer(read("starts")),
      x = read("values"), Dim = shape)
}

# A path of glmnet in one of its other families. The solution goes output by output.
family <- function(name) function() {
  suppressMessages(library(glmnet))
  glmnet.control(fdev = 0, devmax = 1)
  invisible(glmnet(diag(3), 1:3))
  y <- matrix(read("y"), shape[1])
  if (name == "cox") y <- survival::Surv(y[, 1], y[, 2])
  options <- list(
    y = y, family = name, lambda = read("penalties"), standardize = FALSE, maxit = 1e9,
    type.multinomial = if (read("joint") == 1) "grouped" else "ungrouped"
  )
  list(
    solve = function(tolerance) do.call(glmnet, c(alist(x), options, thresh = tolerance)),
    solution = function(fit) {
      beta <- if (name == "cox") rbind(0, coef(fit)) else coef(fit)
      unlist(lapply(if (is.list(beta)) beta else list(beta), as.vector), use.names = FALSE)
    }
  )
}

# Each rival gives its solve, and how to read the result off the clock. Each first solves a tiny
# problem, so that loading its code is off the clock too.
rivals <- list(
  glmnet = function() {
    options <- list(
      y = read("y"), lambda = read("penalties"), intercept = read("intercept") == 1, maxit = 1e9,
      family = if (read("logistic") == 1) "binomial" else "gaussian",
      standardize = has("standardize") && read("standardize") == 1
    )
    suppressMessages(library(glmnet))
    invisible(glmnet(diag(3), 1:3))
    if (!has("folds")) {
      return(list(
        solve = function(tolerance) do.call(glmnet, c(alist(x), options, thresh = tolerance)),
        solution = function(fit) as.vector(coef(fit))
      ))
    }
    doMC::registerDoMC(read("cores"))
    options <- c(options, list(foldid = read("folds"), parallel = TRUE))
    list(
      solve = function(tolerance) do.call(cv.glmnet, c(alist(x), options, thresh = tolerance)),
      solution = function(fit) c(as.vector(coef(fit$glmnet.fit)), fit$cvm / 2)
    )
  },
  quantreg = function() {
    x <- cbind(1, x)
    y <- read("y")
    tau <- read("tau")
    # It adds a row for each coefficient, under the median's loss of half the absolute value.
    lambda <- c(0, rep(2 * read("penalty"), shape[2]))
    invisible(quantreg::rq.fit.lasso(cbind(1, 1:4), c(1, 3, 2, 5)))
    list(
      solve = function(tolerance) quantreg::rq.fit.lasso(x, y, tau, lambda, eps = tolerance),
      solution = function(fit) fit$coefficients
    )
  },
  poisson = family("poisson"), multinomial = family("multinomial"),
  mgaussian = family("mgaussian"), cox = family("cox"),
  ecos = function() {
    h <- read("h")
    cost <- read("cost")
    cones <- list(l = length(h) - read("cone"), q = read("cone"))
    invisible(ECOSolveR::ECOS_csolve(1, matrix(-1), 1, list(l = 1)))
    list(
      solve = function(tolerance) {
        control <- ECOSolveR::ecos.control(reltol = tolerance)
        ECOSolveR::ECOS_csolve(cost, x, h, cones, control = control)
      },
      solution = function(fit) fit$x
    )
  }
)

rival <- rivals[[arguments[1]]]()
input <- file("stdin", "r")
repeat {
  gc()
  cat("\n")
  tolerance <- as.numeric(readLines(input, 1))
  if (length(tolerance) == 0) break
  start <- Sys.time()
  fit <- rival$solve(tolerance)
  seconds <- as.numeric(Sys.time() - start, units = "secs")
  writeBin(c(seconds, rival$solution(fit)), path("out"))
}
