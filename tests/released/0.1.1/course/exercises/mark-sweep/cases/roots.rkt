; Each open call has a root of its own, and one that is not yet set.
(define (descend [n : Integer]) : Integer
  (if (eq? n 0)
    (begin (let ([i 0])
      (while (< i 150) (begin (vector i i i i i i i i i i i i i i i i i i i i) (set! i (+ i 1))))) 0)
    (let ([before (vector n)])
      (let ([after (vector (descend (- n 1)))])
        (+ (read) (+ (vector-ref before 0) (vector-ref after 0)))))))
(descend 5)
