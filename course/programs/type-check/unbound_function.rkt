(not (vector (f 2) (vector y)))
