; `y` is bound inside, so it is not free. `v` is a pointer, and `x` is not.
(let ([x 3])
  (let ([v (vector 10)])
    ((lambda: () : Integer (let ([y (vector-ref v 0)]) (- y x))))))
