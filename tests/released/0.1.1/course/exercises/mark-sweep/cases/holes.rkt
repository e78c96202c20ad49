; Each link of a list is followed by a hole, which is too small for what comes later.
(let ([list (lambda: () : Integer 0)])
  (begin
    (let ([n 0])
      (while (< n 30)
        (let ([rest list])
          (let ([item n])
            (begin (set! list (lambda: () : Integer (+ item (rest)))) (vector n n) (set! n (+ n 1)))))))
    (let ([i 0])
      (while (< i 150) (begin (vector i i i i i i i i i i i i i i i i i i i i) (set! i (+ i 1)))))
    (list)))
