42 #| and so on
