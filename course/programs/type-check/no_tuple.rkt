(vector-ref 1 0)
