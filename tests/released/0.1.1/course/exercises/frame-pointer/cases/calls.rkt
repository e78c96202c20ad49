; A number lives across each call, in a callee-saved register.
(define (triangle [n : Integer]) : Integer
  (if (eq? n 0) 0 (+ n (triangle (- n 1)))))
(triangle 100)
