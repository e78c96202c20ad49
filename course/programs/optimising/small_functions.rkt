; Calls of known functions, and sums that are known before it runs.
(define (square [x : Integer]) : Integer (* x x))
(define (unused [x : Integer]) : Integer (square (unused x)))
(define (total [n : Integer] [so-far : Integer]) : Integer
  (if (eq? n 0) so-far (total (- n 1) (+ so-far (square n)))))
(define (depth [n : Integer]) : Integer (if (< n 1) 0 (+ 1 (depth (- n 2)))))
(let ([n (read)])
  (let ([k (* (+ 2 4) (- 7))])
    (let ([wasted (+ n (* n n))])
      (let ([shift (lambda: ([x : Integer]) : Integer (+ x k))])
        (let ([same n])
          (if (not (< 2 1)) (shift (+ (total same 0) (* 1 (+ (depth n) 0)))) wasted))))))
