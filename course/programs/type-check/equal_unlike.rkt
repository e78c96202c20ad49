(if (eq? 1 #t) 1 0)
