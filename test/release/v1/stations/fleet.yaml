name: lab/1
