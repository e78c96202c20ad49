(define (litter [n : Integer]) : Integer
  (vector-length (vector n n n)))
(let ([pair (vector (vector 20) 19)])
  (+ (litter 1)
     (+ (vector-ref (vector-ref pair 0) 0) (vector-ref pair 1))))
