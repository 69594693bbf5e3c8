#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>

namespace crewline::app {

constexpr std::size_t kLargestUpload = std::size_t{256} << 20;

struct Request {
  bool posts = false;  ///< Otherwise it only asks.
  std::string path;    ///< What follows the secret and its slash.
  std::map<std::string, std::string> query;
  std::string body;
};

struct Reply {
  enum class Use { Page, Report, Download };
  std::string body;
  std::string type = "application/json";
  int status = 200;
  Use use = Use::Page;
};

/// Serves one browser on this computer. It listens on a free loopback port, and passes on only
/// requests that hold its secret and come from no other site.
class Server {
 public:
  /// `answer` is called on several threads. Throws OutputError if no port can be opened.
  explicit Server(std::function<Reply(Request)> answer);
  Server(const Server&) = delete;
  Server& operator=(const Server&) = delete;
  ~Server();

  [[nodiscard]] std::string address() const;

 private:
  class Listener;
  std::unique_ptr<Listener> listener_;
};

}  // namespace crewline::app
