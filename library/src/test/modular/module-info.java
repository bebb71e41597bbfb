module org.example.modular {
  requires io.smal.library;
}
