(define (f) : Integer 1)
(if (eq? f f) 1 0)
