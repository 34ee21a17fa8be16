# The range of vegan's nestedtemp over its random tie-breaks, for each CSV file in a folder:
#   Rscript benchmarks/vegan_temperatures.R DATA/data/atmar 30 > tests/statistics/vegan_temperatures.tsv
# Its slow step, the distance of each cell from the isocline, does not depend on the packing. So
# the installed function is cut in two, and only its packing is repeated.
suppressMessages(library(vegan))
given <- commandArgs(TRUE)
steps <- as.list(body(nestedtemp))[-1]
step <- function(start) which(startsWith(sapply(steps, function(s) deparse(s)[1]), start))
piece <- function(range) as.function(c(alist(comm = ), as.call(c(as.name("{"), steps[range]))))
packed <- step("comm <- comm[order")
pack <- piece(1:packed)
distances <- piece((packed + 1):step("u <- (dis"))

set.seed(1)
cat("file\tleast\tmost\n")
for (path in list.files(given[1], "csv$", full.names = TRUE)) {
  sites <- unname(as.matrix(read.csv(path)[-1]))
  u <- distances(sites)
  found <- replicate(as.integer(given[2]), 100 * mean(u^2 * ((u > 0) == pack(sites))) / 0.04145)
  cat(sprintf("%s\t%.4f\t%.4f\n", basename(path), min(found), max(found)))
}
