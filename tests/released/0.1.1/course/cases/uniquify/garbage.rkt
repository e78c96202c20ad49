; What is live must come through each collection.
(define (churn [n : Integer] [kept : (Vector Integer (Vector Integer))]) : Integer
  (if (eq? n 0)
      (vector-ref kept 0)
      (let ([mine (vector n)])
        (+ (churn (- n 1) (vector (+ (vector-ref kept 0) n) (vector n)))
           (* (vector-ref mine 0) (vector-ref (vector-ref kept 1) 0))))))
(churn (read) (vector 0 (vector 1)))
