# Usage: cones.R FOLDER...
# Solves each folder's cone programme with ECOS, and writes the exit flag and the point to "out".

control <- ECOSolveR::ecos.control(maxit = 300L, feastol = 1e-11, reltol = 1e-10, abstol = 1e-13)

for (folder in commandArgs(trailingOnly = TRUE)) {
  path <- function(name) file.path(folder, name)
  read <- function(name) readBin(path(name), "double", file.size(path(name)) / 8)
  h <- read("h")
  cost <- read("cost")
  g <- Matrix::sparseMatrix(read("rows"), read("columns"), x = read("values"),
                            dims = c(length(h), length(cost)), index1 = FALSE)
  cones <- lapply(c(l = "linear", q = "quadratic", e = "exponential"),
                  function(name) as.integer(read(name)))
  fit <- ECOSolveR::ECOS_csolve(cost, g, h, Filter(length, cones), control = control)
  writeBin(c(fit$retcodes[["exitFlag"]], fit$x), path("out"))
}
