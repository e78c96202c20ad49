(begin (define (f) : Integer 1) 2)
