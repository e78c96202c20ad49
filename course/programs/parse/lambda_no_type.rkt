(define (f [x : Number]) : Integer x)
(f 1)
