(if #t 1 #f)
