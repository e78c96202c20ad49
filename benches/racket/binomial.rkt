; Calls: Pascal's rule, with nothing remembered.
(define (choose [n : Integer] [k : Integer]) : Integer
  (if (or (eq? k 0) (eq? k n)) 1
      (+ (choose (- n 1) (- k 1)) (choose (- n 1) k))))

(let ([k (read)]) (choose (* 2 k) k))
