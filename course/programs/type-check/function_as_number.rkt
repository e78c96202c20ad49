(define (f) : Integer 1)
(+ f 1)
