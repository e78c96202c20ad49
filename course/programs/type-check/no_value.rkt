(+ 1 (void))
