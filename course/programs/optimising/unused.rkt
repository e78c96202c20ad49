; Values that nobody looks at, and a loop that keeps a frame.
(define (fibonacci [n : Integer]) : Integer
  (if (< n 2) n (+ (fibonacci (- n 1)) (fibonacci (- n 2)))))
(define (count [n : Integer] [so-far : Integer]) : Integer
  (if (eq? n 0) so-far (count (- n 1) (+ so-far (fibonacci 3)))))
(let ([pair (vector (read) 2)])
  (let ([other (vector count (vector-ref pair 1) 3)])
    (count (vector-ref pair 0) 0)))
