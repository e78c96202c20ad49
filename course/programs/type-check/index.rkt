(vector-ref (vector 1) 1)
