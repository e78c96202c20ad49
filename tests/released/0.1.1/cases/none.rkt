(read)
