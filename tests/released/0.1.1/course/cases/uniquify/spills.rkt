; Products and truth values that are live across calls, more than there are registers for.
(let ([n (read)])
(let ([a (* n n)]) (let ([b (* a n)]) (let ([c (* b n)]) (let ([d (* c n)]) (let ([e (* d n)])
(let ([f (* e n)]) (let ([p (< a b)]) (let ([q (< c b)]) (let ([r (< d e)]) (let ([s (< f e)])
  (let ([last (read)])
    (+ (+ (if p a 0) (+ (if q 0 b) (+ (if r c 0) (if s 0 d))))
       (+ e (+ f (if (eq? p r) (if (eq? q s) last 0) 0))))))))))))))))
