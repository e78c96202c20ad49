(let ([n 1])
  (let ([grow (lambda: ([by : Integer]) : Void (set! n (* n by)))])
    (begin (grow 2) (grow 5) (+ n (+ (procedure-arity grow) 1)))))
