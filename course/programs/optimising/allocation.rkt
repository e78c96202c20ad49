; A loop that allocates, and seldom has to collect.
(let ([n (read)])
  (let ([pair (vector 0 1)])
    (begin
      (while (> n 0)
        (begin (set! pair (vector (vector-ref pair 1) (+ (vector-ref pair 0) (vector-ref pair 1))))
               (set! n (- n 1))))
      (vector-ref pair 0))))
