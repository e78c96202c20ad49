; A variable is read when its turn comes.
(let ([n (read)])
  (let ([sum 0])
    (begin
      (while (> n 0)
        (begin
          (set! sum (+ sum (+ n (begin (set! n (- n 1)) n))))
          (if (eq? n 2) (set! sum (* sum 2)) (void))))
      (let ([done (set! n 7)])
        (let ([again (while #f (void))])
          (if (begin (set! sum (+ sum 1)) (let ([big (> sum 5)]) big)) (+ sum n) 0))))))
