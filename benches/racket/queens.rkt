; Closures: the queens that stand so far are a function, which says whether a square is free.
(define (count [n : Integer] [row : Integer] [free? : (Integer Integer -> Boolean)]) : Integer
  (if (eq? row n) 1 (try n row 0 free?)))

(define (try [n : Integer] [row : Integer] [at : Integer] [free? : (Integer Integer -> Boolean)]) : Integer
  (if (eq? at n) 0
      (+ (if (free? row at) (count n (+ row 1) (place row at free?)) 0)
         (try n row (+ at 1) free?))))

(define (place [row : Integer] [at : Integer] [free? : (Integer Integer -> Boolean)])
  : (Integer Integer -> Boolean)
  (lambda: ([r : Integer] [a : Integer]) : Boolean
    (if (or (eq? a at) (or (eq? (- r a) (- row at)) (eq? (+ r a) (+ row at)))) #f (free? r a))))

(count (read) 0 (lambda: ([r : Integer] [a : Integer]) : Boolean #t))
