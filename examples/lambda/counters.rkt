; Each counter is a closure, which shares `count` with no other.
(define (counter [step : Integer]) : (-> Integer)
  (let ([count 0])
    (lambda: () : Integer
      (begin (set! count (+ count step)) count))))

(let ([ones (counter 1)])
  (let ([others (counter (read))])
    (begin (ones) (others) (+ (ones) (others)))))
