; Loops and tail calls: the sum of the greatest common divisors of all pairs up to n.
(define (divisor [a : Integer] [b : Integer]) : Integer
  (if (eq? a b) a (if (< a b) (divisor a (- b a)) (divisor (- a b) b))))

(let ([a (read)]) (let ([sum 0])
  (begin
    (while (> a 0)
      (let ([b a])
        (begin
          (while (> b 0) (begin (set! sum (+ sum (divisor a b))) (set! b (- b 1))))
          (set! a (- a 1)))))
    sum)))
