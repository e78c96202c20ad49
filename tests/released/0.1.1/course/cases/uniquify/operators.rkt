; Operands go from left to right, and `and` and `or` stop early.
(let ([a (- (read) (read))])
  (let ([small (<= a 12)])
    (+ (* (- a) 1000)
       (+ (if (and small (or (> a 20) (not (eq? a 3)))) 100 200)
          (+ (if (or (>= a 12) (eq? (read) 0)) 10 20)
             (if (eq? (not small) (and #f (< (read) a))) 1 (if #t 2 3)))))))
