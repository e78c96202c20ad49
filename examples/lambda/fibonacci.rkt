; Each step makes a new pair, and the old one becomes garbage.
(define (step [pair : (Vector Integer Integer)]) : (Vector Integer Integer)
  (vector (vector-ref pair 1) (+ (vector-ref pair 0) (vector-ref pair 1))))

(define (fibonacci [n : Integer] [pair : (Vector Integer Integer)]) : Integer
  (if (eq? n 0) (vector-ref pair 0) (fibonacci (- n 1) (step pair))))

(fibonacci (read) (vector 0 1))
