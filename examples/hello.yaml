# Forty robots leave two charging rows and spell a word. For a drawing, write: goals: { svg: star.svg }
map:
  size: [5.6, 3]
goals: { text: HELLO, box: [[0.3, 1.2], [5.3, 2.6]] }
defaults: { heading: 1.57 }
robots:
  - { id: r1, start: [0.40, 0.25] }
  - { id: r2, start: [0.65, 0.25] }
  - { id: r3, start: [0.90, 0.25] }
  - { id: r4, start: [1.15, 0.25] }
  - { id: r5, start: [1.40, 0.25] }
  - { id: r6, start: [1.65, 0.25] }
  - { id: r7, start: [1.90, 0.25] }
  - { id: r8, start: [2.15, 0.25] }
  - { id: r9, start: [2.40, 0.25] }
  - { id: r10, start: [2.65, 0.25] }
  - { id: r11, start: [2.90, 0.25] }
  - { id: r12, start: [3.15, 0.25] }
  - { id: r13, start: [3.40, 0.25] }
  - { id: r14, start: [3.65, 0.25] }
  - { id: r15, start: [3.90, 0.25] }
  - { id: r16, start: [4.15, 0.25] }
  - { id: r17, start: [4.40, 0.25] }
  - { id: r18, start: [4.65, 0.25] }
  - { id: r19, start: [4.90, 0.25] }
  - { id: r20, start: [5.15, 0.25] }
  - { id: r21, start: [0.40, 0.50] }
  - { id: r22, start: [0.65, 0.50] }
  - { id: r23, start: [0.90, 0.50] }
  - { id: r24, start: [1.15, 0.50] }
  - { id: r25, start: [1.40, 0.50] }
  - { id: r26, start: [1.65, 0.50] }
  - { id: r27, start: [1.90, 0.50] }
  - { id: r28, start: [2.15, 0.50] }
  - { id: r29, start: [2.40, 0.50] }
  - { id: r30, start: [2.65, 0.50] }
  - { id: r31, start: [2.90, 0.50] }
  - { id: r32, start: [3.15, 0.50] }
  - { id: r33, start: [3.40, 0.50] }
  - { id: r34, start: [3.65, 0.50] }
  - { id: r35, start: [3.90, 0.50] }
  - { id: r36, start: [4.15, 0.50] }
  - { id: r37, start: [4.40, 0.50] }
  - { id: r38, start: [4.65, 0.50] }
  - { id: r39, start: [4.90, 0.50] }
  - { id: r40, start: [5.15, 0.50] }
