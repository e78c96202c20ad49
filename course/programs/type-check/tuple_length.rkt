(define (first [pair : (Vector Integer Integer)]) : Integer (vector-ref pair 0))
(first (vector 1))
