import gc

collect_ignore_glob = ["released/*/plugins"]

# At the usual threshold, a sixth of the time goes into walking the answers that are remembered.
gc.set_threshold(100_000)
