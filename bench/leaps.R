# Reads rows of "index, assets..." from standard input, and prints the median milliseconds that forward selection takes
# for the 19 windows. It calls the two routines under regsubsets, so R's formula handling is not counted.
suppressPackageStartupMessages(library(leaps))
data <- as.matrix(read.table(file("stdin")))
windows <- lapply(0:18, function(w) list(x = data[10 * w + 1:100, -1], y = data[10 * w + 1:100, 1]))
select <- function(w) {
  leaps:::leaps.forward(leaps:::leaps.setup(w$x, w$y, nvmax = 20, nbest = 1, intercept = FALSE), nested = TRUE)
}
once <- function() {
  start <- Sys.time()
  lapply(windows, select)
  1000 * as.numeric(Sys.time() - start, units = "secs")
}
invisible(replicate(10, once()))
cat(median(replicate(51, once())))
