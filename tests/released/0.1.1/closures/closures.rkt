(define (count [n : Integer] [step : (-> Integer)]) : Integer
  (if (or (< n 1) (not #t)) (step) (begin (step) (count (- n 1) step))))

(define (seventh [a : Integer] [b : Integer] [c : Integer] [d : Integer] [e : Integer]
                 [f : Boolean] [g : (Vector Integer Void)]) : Integer
  (if (and f (eq? a b)) (* (vector-ref g 0) (vector-length g)) (- c)))

(let ([sum 0])
  (let ([pair (vector (read) (void))])
    (let ([add (lambda: () : Integer (begin (set! sum (+ sum (vector-ref pair 0))) sum))])
      (begin
        (while (< (vector-ref pair 0) 7) (vector-set! pair 0 (+ (vector-ref pair 0) 1)))
        (+ (count 3 add) (seventh 0 (procedure-arity add) 1 2 3 #t pair))))))
