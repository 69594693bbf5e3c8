#include "page/server.hpp"

#include <httplib.h>

#include <algorithm>
#include <charconv>
#include <future>
#include <optional>
#include <random>

#include "crewline/errors.hpp"

namespace crewline::app {
namespace {

constexpr const char* kLoopback = "127.0.0.1";

std::string newSecret() {
  constexpr int kDigits = 32;
  std::random_device source;
  std::string secret;
  for (int digit = 0; digit < kDigits; ++digit) secret += "0123456789abcdef"[source() % 16];
  return secret;
}

/// Takes as long wherever they differ.
bool beginsWithSecret(const std::string& path, const std::string& lead) {
  if (path.size() < lead.size()) return false;
  int difference = 0;
  for (std::size_t at = 0; at < lead.size(); ++at) difference |= path[at] ^ lead[at];
  return difference == 0;
}

const char* policyFor(Reply::Use use) {
  // A report runs its own script, so it gets an origin of its own, from which we take no request.
  return use == Reply::Use::Page
             ? "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
               "img-src data:; frame-src 'self'; frame-ancestors 'none'; form-action 'none'; "
               "base-uri 'none'"
             : "sandbox allow-scripts allow-modals; frame-ancestors 'self'";
}

void send(Reply reply, httplib::Response& response) {
  response.status = reply.status;
  response.set_header("Content-Security-Policy", policyFor(reply.use));
  response.set_header("X-Content-Type-Options", "nosniff");
  response.set_header("Referrer-Policy", "same-origin");
  response.set_header("Cache-Control", "no-store");
  if (reply.use == Reply::Use::Download) response.set_header("Content-Disposition", "attachment");
  if (reply.body.empty()) return;
  // The library compresses any other body, which on loopback only costs time.
  const auto body = std::make_shared<const std::string>(std::move(reply.body));
  response.set_content_provider(
      body->size(), reply.type,
      [body](std::size_t offset, std::size_t length, httplib::DataSink& sink) {
        return offset < body->size() &&
               sink.write(body->data() + offset, std::min(length, body->size() - offset));
      });
}

}  // namespace

class Server::Listener {
 public:
  explicit Listener(std::function<Reply(Request)> answer) : answer_(std::move(answer)) {
    // By default another program could listen on the same port.
    http_.set_socket_options([](socket_t /*socket*/) {});
    // The unread body of a refused request must not be taken for the next request.
    http_.set_keep_alive_max_count(1);
    http_.set_keep_alive_timeout(1);
    http_.set_tcp_nodelay(true);
    http_.set_payload_max_length(kLargestUpload);
    http_.set_pre_routing_handler(
        [this](const httplib::Request& request, httplib::Response& response) {
          std::optional<Reply> refusal = refusalOf(request);
          if (!refusal) return httplib::Server::HandlerResponse::Unhandled;
          send(*std::move(refusal), response);
          return httplib::Server::HandlerResponse::Handled;
        });
    http_.Get(".*", [this](const httplib::Request& request, httplib::Response& response) {
      send(answer_(requestOf(request)), response);
    });
    http_.Post(".*", [this](const httplib::Request& request, httplib::Response& response,
                            const httplib::ContentReader& read) {
      Request posted = requestOf(request);
      const bool whole = read([&posted](const char* bytes, std::size_t count) {
        posted.body.append(bytes, count);
        return true;
      });
      send(whole ? answer_(std::move(posted)) : Reply{"The upload broke off.", "text/plain", 400},
           response);
    });
    port_ = http_.bind_to_any_port(kLoopback);
    if (port_ < 0) throw OutputError("no port could be opened on this computer for the page");
    listening_ = std::async(std::launch::async, [this] { http_.listen_after_bind(); });
  }

  Listener(const Listener&) = delete;
  Listener& operator=(const Listener&) = delete;

  ~Listener() {
    // Stopping does nothing until listening has begun.
    while (!http_.is_running() &&
           listening_.wait_for(std::chrono::milliseconds(1)) != std::future_status::ready) {
    }
    http_.stop();
    listening_.wait();
  }

  [[nodiscard]] std::string address() const { return "http://" + hostOf(kLoopback) + lead_; }

 private:
  [[nodiscard]] std::string hostOf(const std::string& name) const {
    return name + ':' + std::to_string(port_);
  }

  [[nodiscard]] std::optional<Reply> refusalOf(const httplib::Request& request) const {
    const auto refuse = [](int status, std::string cause) {
      return Reply{std::move(cause), "text/plain", status};
    };
    const std::string host = request.get_header_value("Host");
    if (host != hostOf(kLoopback) && host != hostOf("localhost"))
      return refuse(403, "This page answers only to its own address.");
    if (request.has_header("Origin") && request.get_header_value("Origin") != "http://" + host)
      return refuse(403, "This page takes no requests from other sites.");
    if (!beginsWithSecret(request.path, lead_))
      return refuse(403, "Open the whole address that Crewline printed when it started.");
    if (request.method == "GET") return std::nullopt;
    if (request.method != "POST") return refuse(405, "This page takes only GET and POST.");
    // Only the size of a plain body is known beforehand.
    if (!request.has_header("Content-Length") || request.has_header("Transfer-Encoding") ||
        request.has_header("Content-Encoding") || request.is_multipart_form_data())
      return refuse(411, "An upload must be a plain body with its length.");
    const std::string length = request.get_header_value("Content-Length");
    std::size_t size = kLargestUpload + 1;
    std::from_chars(length.data(), length.data() + length.size(), size);
    if (size <= kLargestUpload) return std::nullopt;
    return refuse(
        413, "The upload is above the limit of " + std::to_string(kLargestUpload >> 20) + " MiB.");
  }

  [[nodiscard]] Request requestOf(const httplib::Request& request) const {
    return {request.method == "POST",
            request.path.substr(lead_.size()),
            {request.params.begin(), request.params.end()}};
  }

  std::function<Reply(Request)> answer_;
  std::string lead_ = '/' + newSecret() + '/';
  httplib::Server http_;
  int port_ = -1;
  std::future<void> listening_;
};

Server::Server(std::function<Reply(Request)> answer)
    : listener_(std::make_unique<Listener>(std::move(answer))) {}

Server::~Server() = default;

std::string Server::address() const {
  return listener_->address();
}

}  // namespace crewline::app
