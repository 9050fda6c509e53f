module example {
  requires io.hivefs;
}
