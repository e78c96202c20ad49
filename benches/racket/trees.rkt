; The collector: trees of closures, of which one lives on while the others die.
(define (tree [depth : Integer]) : (-> Integer)
  (if (eq? depth 0) (lambda: () : Integer 1)
      (let ([left (tree (- depth 1))]) (let ([right (tree (- depth 1))])
        (lambda: () : Integer (+ (left) (right)))))))

(define (again [n : Integer] [sum : Integer]) : Integer
  (if (eq? n 0) sum (again (- n 1) (+ sum ((tree 15))))))

(let ([old (tree 18)]) (+ (again (read) 0) (old)))
