#pragma once

#include <stdexcept>

namespace crewline {

/// The base of every exception that the library throws on purpose.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A file, project or option that cannot be used. The message names the place and the cause.
class InputError : public Error {
 public:
  using Error::Error;
};

/// A valid project that the chosen engine or file format cannot take.
class UnsupportedError : public InputError {
 public:
  using InputError::InputError;
};

/// A file that could not be written. Any earlier file of that name is left whole.
class OutputError : public Error {
 public:
  using Error::Error;
};

/// A fault in Crewline itself, such as a schedule that fails the verifier.
class InternalError : public Error {
 public:
  using Error::Error;
};

}  // namespace crewline
