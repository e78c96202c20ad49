; Nothing lives for long.
(let ([sum (vector 0)])
  (begin
    (let ([i 0])
      (while (< i 150)
        (let ([row (vector i i i i i i i i i i i i i i i i i i i i)])
          (begin (vector-set! sum 0 (+ (vector-ref sum 0) (vector-ref row 19))) (set! i (+ i 1))))))
    (vector-ref sum 0)))
