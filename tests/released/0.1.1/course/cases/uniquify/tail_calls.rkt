; A call in tail position takes no stack.
(define (even? [n : Integer]) : Boolean (or (eq? n 0) (odd? (- n 1))))
(define (odd? [n : Integer]) : Boolean (and (not (eq? n 0)) (even? (- n 1))))
(define (sum [n : Integer] [so-far : Integer]) : Integer
  (if (< n 1) so-far (sum (- n 1) (+ so-far n))))
(let ([n (read)]) (if (even? n) (sum n 0) 0))
