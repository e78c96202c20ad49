; Each call has two root slots, and collects before it has set the second.
(define (sum [n : Integer]) : Integer
  (if (eq? n 0) 0
    (let ([before (vector n)])
      (let ([after (vector (sum (- n 1)))])
        (+ (sum 0) (+ (vector-ref before 0) (vector-ref after 0)))))))
(sum 20)
