; More arguments, and more live values, than there are registers.
(define (weigh [a : Integer] [b : Integer] [c : Integer] [d : Integer] [e : Integer]
               [f : Integer] [g : (Vector Integer)] [h : Integer]) : Integer
  (begin (set! h (+ h 1))
         (- (+ a (* 2 b)) (+ (* 3 c) (- (* 4 d) (+ (* 5 e) (- (* 6 f) (* (vector-ref g 0) h))))))))
(let ([a (read)]) (let ([b (+ a 1)]) (let ([c (+ b 1)]) (let ([d (+ c 1)]) (let ([e (+ d 1)])
(let ([f (+ e 1)]) (let ([g (+ f 5000000000)]) (let ([h (+ a b)])
  (+ (weigh a b c d e f (vector g) h)
     (+ (* a b) (+ (* c d) (+ (- e f) (- (* g 2) (+ h 6000000000))))))))))))))
