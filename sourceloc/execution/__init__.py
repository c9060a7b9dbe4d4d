"""Where long work runs: workers share out batches, and a job outlives the page that started it."""
