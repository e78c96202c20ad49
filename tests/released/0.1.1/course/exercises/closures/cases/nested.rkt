; The outer lambda never names `a` itself, but must hand it on.
(let ([a 300])
  (((lambda: ([b : Integer]) : (Integer -> Integer)
      (lambda: ([c : Integer]) : Integer (+ a (+ b c))))
    20)
   1))
