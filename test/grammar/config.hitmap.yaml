# SYNTAX TEST "source.hitmap-config"
 trace: runs/2024.trace # why
#^^^^^ entity.name.tag.hitmap
#       ^^^^^^^^^^^^^^^ string.unquoted.hitmap
#                       ^^^^^ comment.line.number-sign.hitmap
  L1D: { size: 32 KiB, ways: full, writeAllocate: false }
# ^^^ entity.name.type.cache.hitmap
#        ^^^^ entity.name.tag.hitmap
#              ^^ constant.numeric.hitmap
#                 ^^^ keyword.other.unit.hitmap
#                            ^^^^ constant.language.hitmap
#                                                 ^^^^^ constant.language.hitmap
  A: 0x601040-0x621040
#    ^^^^^^^^^^^^^^^^^ constant.numeric.address.hitmap
  "a b": 'x # y'
# ^^^^^ entity.name.tag.hitmap
#        ^^^^^^^ string.quoted.single.hitmap
