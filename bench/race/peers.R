# Usage: peers.R glmnet|ecos FOLDER TOLERANCE
# Reads raw arrays from the folder, and writes the solve's seconds and then its solution to "out".

suppressMessages(library(Matrix))
arguments <- commandArgs(trailingOnly = TRUE)
path <- function(name) file.path(arguments[2], name)
tolerance <- as.numeric(arguments[3])

read <- function(name) readBin(path(name), "double", file.size(path(name)) / 8)

read_matrix <- function(rows) {
  if (file.exists(path("dense"))) {
    return(matrix(read("dense"), nrow = rows))
  }
  starts <- as.integer(read("starts"))
  new("dgCMatrix", i = as.integer(read("indices")), p = starts, x = read("values"),
      Dim = c(rows, length(starts) - 1L))
}

timed <- function(solve) {
  gc()
  start <- Sys.time()
  list(fit = solve(), seconds = as.numeric(Sys.time() - start, units = "secs"))
}

# Each peer first solves a tiny problem, so that loading its code is off the clock.
if (arguments[1] == "glmnet") {
  y <- read("y")
  x <- read_matrix(length(y))
  lambda <- read("penalties")
  fit <- function(x, y) {
    glmnet::glmnet(x, y, lambda = lambda, standardize = FALSE, thresh = tolerance, maxit = 1e8)
  }
  invisible(fit(diag(3), 1:3))
  run <- timed(function() fit(x, y))
  solution <- as.vector(coef(run$fit)[, read("wanted")])
} else {
  h <- read("h")
  g <- read_matrix(length(h))
  cost <- read("cost")
  cone <- read("cone")
  control <- ECOSolveR::ecos.control(reltol = tolerance)
  invisible(ECOSolveR::ECOS_csolve(1, matrix(-1), 1, list(l = 1)))
  run <- timed(function() {
    ECOSolveR::ECOS_csolve(cost, g, h, list(l = length(h) - cone, q = cone), control = control)
  })
  solution <- run$fit$x
}
writeBin(c(run$seconds, solution), path("out"))
