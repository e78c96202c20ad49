(define (f [x : Integer]) : Integer x)
(f 1 2)
